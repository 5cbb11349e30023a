# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max6964.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX6964 and MAX6965 LED drivers

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  These I2C chips have open-drain outputs with 16 levels of PWM, a master intensity
  and two blink phases. The MAX6964 has 17 outputs, and the MAX6965 has 9. GPIO line N
  is output N.

properties:
  compatible:
    enum:
      - maxim,max6964
      - maxim,max6965

  reg:
    enum: [0x20, 0x24, 0x60, 0x64]

  reset-gpios:
    description:
      The GPIO on RST, which is active low. The driver releases RST, and never pulses it.
    maxItems: 1

  pwms:
    description:
      A PWM of the host that is wired to BLINK. The driver sets the period itself, and
      ignores the one given here.
    maxItems: 1

  pwm-names:
    maxItems: 1

  maxim,blink-input:
    description:
      What the BLINK pin is for. With "external", another circuit drives the pin, and
      LEDs can blink with it. With "gpio", the pin is a GPIO input, whose line number
      follows that of the last output. If the node has neither this property nor
      pwms, the pin must be tied high or low.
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
    description: The NVMEM cells in the chip's user RAM.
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
        description:
          The outputs that drive this LED in parallel. They must all be in the
          same blink phase register, so that one write switches them.
        minItems: 1
        maxItems: 8
        items:
          maximum: 16

      maxim,global-intensity:
        description:
          This LED drives all outputs together, and has 240 levels. It must be the
          chip's only LED.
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
            description:
              The outputs that drive this LED in parallel. They must all be in the
              same blink phase register, so that one write switches them.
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
