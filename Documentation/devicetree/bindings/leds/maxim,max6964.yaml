# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max6964.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX6964 and MAX6965 LED drivers

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  17 or 9 open-drain outputs with 16 levels of PWM, a master intensity and two
  blink phases, on I2C. GPIO line N is output N.

properties:
  compatible:
    enum:
      - maxim,max6964
      - maxim,max6965

  reg:
    enum: [0x20, 0x24, 0x60, 0x64]

  reset-gpios:
    description: RST, which is active low. It is released and never pulsed.
    maxItems: 1

  pwms:
    description: A host PWM wired to BLINK. Its period is ignored.
    maxItems: 1

  pwm-names:
    maxItems: 1

  maxim,blink-input:
    description:
      With "external", something else drives BLINK and LEDs can follow it. With
      "gpio", it is an input, the line after the last output. Without this and
      pwms, it must be tied high or low.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [external, gpio]

  dimmer:
    type: object
    properties:
      default-brightness:
        maximum: 15

  read-only:
    description: The user RAM cannot be written.
    type: boolean

  nvmem-layout:
    description: Cells in the user RAM.
    type: object

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: The output.
        items:
          - maximum: 16

      default-brightness:
        maximum: 240

      led-sources:
        description: Outputs in parallel, all in one phase register.
        minItems: 1
        maxItems: 8
        items:
          maximum: 16

      maxim,global-intensity:
        description: The only LED drives all outputs, with 240 steps.
        type: boolean

    allOf:
      - not:
          required:
            - maxim,global-intensity
            - led-sources

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object

    properties:
      default-brightness:
        maximum: 16

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object

        properties:
          reg:
            items:
              - maximum: 16

          led-sources:
            description: Outputs in parallel, all in one phase register.
            minItems: 1
            maxItems: 8
            items:
              maximum: 16

allOf:
  - $ref: /schemas/leds/maxim,max69xx.yaml#

  - not:
      required:
        - pwms
        - maxim,blink-input

  - if:
      properties:
        maxim,blink-input:
          const: gpio
      required:
        - maxim,blink-input
    then:
      required:
        - gpio-controller

  - if:
      anyOf:
        - required:
            - dimmer
        - required:
            - gpio-controller
    then:
      patternProperties:
        '^led@[0-9a-f]+$':
          properties:
            maxim,global-intensity: false

  - if:
      properties:
        compatible:
          contains:
            const: maxim,max6965
    then:
      patternProperties:
        '^led@[0-9a-f]+$':
          properties:
            reg:
              items:
                - maximum: 8
            led-sources:
              items:
                maximum: 8
        '^multi-led@[0-9a-f]+$':
          patternProperties:
            '^led@[0-9a-f]+$':
              properties:
                reg:
                  items:
                    - maximum: 8
                led-sources:
                  items:
                    maximum: 8

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@20 {
            compatible = "maxim,max6965";
            reg = <0x20>;
            #address-cells = <1>;
            #size-cells = <0>;
            gpio-controller;
            #gpio-cells = <2>;

            led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_STATUS;
            };

            multi-led@1 {
                reg = <1>;
                color = <LED_COLOR_ID_MULTI>;
                function = LED_FUNCTION_INDICATOR;
                #address-cells = <1>;
                #size-cells = <0>;

                led@1 {
                    reg = <1>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@2 {
                    reg = <2>;
                    color = <LED_COLOR_ID_GREEN>;
                };
            };

            dimmer {
                label = "panel::dimmer";
            };
        };
    };
