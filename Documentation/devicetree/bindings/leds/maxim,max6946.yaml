# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max6946.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX6946 and MAX6947 constant-current LED drivers

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  These I2C chips have ten ports. Each port is a constant-current LED output with 256
  levels of PWM, an input, or an open-drain output. GPIO line N is port N.

properties:
  compatible:
    enum:
      - maxim,max6946
      - maxim,max6947

  reg:
    enum: [0x20, 0x24, 0x60, 0x64]

  reset-gpios:
    description:
      The GPIO on RST, which is active low. The driver releases RST, and never pulses it.
    maxItems: 1

  clocks:
    description: The clock on OSC, of 100 kHz at most.
    maxItems: 1

  clock-names:
    maxItems: 1

  maxim,ramp-up-ms:
    description: The time in which the LEDs brighten when the dimmer rises from 0.
    maximum: 4000
    default: 0

  maxim,hold-off-ms:
    description: The time for which the LEDs stay lit after the dimmer goes to 0.
    maximum: 4000
    default: 0

  maxim,fade-off-ms:
    description: The time in which the LEDs fade out, after maxim,hold-off-ms.
    maximum: 4000
    default: 0

  maxim,pwm-stagger:
    description: The ports switch at different points of the PWM period.
    type: boolean

  maxim,reset-run:
    description:
      While the dimmer is 0, and in suspend, a rising edge on RST lights the LEDs.
    type: boolean

  maxim,reset-registers:
    description: RST restores the power-up state.
    type: boolean

  dimmer:
    type: object
    properties:
      default-brightness:
        maximum: 8

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: The port.
        items:
          - maximum: 9

      default-brightness:
        maximum: 255

      led-sources:
        description: The ports that drive this LED in parallel.
        minItems: 1
        maxItems: 10
        items:
          maximum: 9

      led-max-microamp:
        description:
          The limit for the sum of this LED's ports. If absent, it is 10000 for
          each port.
        minimum: 1250

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object

    properties:
      default-brightness:
        maximum: 255

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object

        properties:
          reg:
            items:
              - maximum: 9

          led-sources:
            description: The ports that drive this LED in parallel.
            minItems: 1
            maxItems: 10
            items:
              maximum: 9

          led-max-microamp:
            description:
              The limit for the sum of this LED's ports. If absent, it is 10000 for
              each port.
            minimum: 1250

allOf:
  - $ref: /schemas/leds/maxim,max69xx.yaml#

  - not:
      required:
        - maxim,reset-run
        - maxim,reset-registers

  - if:
      properties:
        compatible:
          contains:
            const: maxim,max6947
    then:
      properties:
        clocks: false
    else:
      properties:
        reg:
          const: 0x20

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@20 {
            compatible = "maxim,max6946";
            reg = <0x20>;
            #address-cells = <1>;
            #size-cells = <0>;
            maxim,fade-off-ms = <1000>;

            led@0 {
                reg = <0>;
                led-sources = <0 1 2 3>;
                led-max-microamp = <70000>;
                color = <LED_COLOR_ID_WHITE>;
                function = LED_FUNCTION_BACKLIGHT;
            };

            dimmer {
                label = "backlight::dimmer";
            };
        };
    };
