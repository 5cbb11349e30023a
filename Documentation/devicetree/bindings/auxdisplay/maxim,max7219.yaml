# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/maxim,max7219.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX7219 and MAX7221 display drivers

maintainers:
  - The max69xx project <max69xx@example.org>

description: |
  The node describes a chain of these chips, whose LOAD pins are on the SPI chip
  select. Each chip scans eight digits, or 8 x 8 LEDs. Output 64c + 8d + b is bit b
  of DIGd on chip c, and chip 0 is the nearest to the host. The chain has no GPIO
  lines, and always has a dimmer.

  If the node has neither maxim,text-digits nor a matrix, every digit that no LED
  uses shows text, with DIG7 of chip 0 at the left. The default of
  maxim,segment-order is <6 5 4 3 2 1 0>. In a matrix, the default of
  maxim,block-size is <8 8>, and that of maxim,led-order and maxim,block-order is
  "top-right-rows".

properties:
  compatible:
    enum:
      - maxim,max7219
      - maxim,max7221

  spi-max-frequency:
    description: The driver never exceeds the chip's limit of 10 MHz.

  spi-3wire: true

  '#daisy-chained-devices':
    description: The number of chips.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    default: 1

  gpio-controller: false
  '#gpio-cells': false
  gpio-line-names: false
  gpio-reserved-ranges: false

  dimmer:
    type: object
    properties:
      default-brightness:
        maximum: 16
        default: 4

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: The output.
        items:
          - maximum: 4095

      default-brightness:
        maximum: 1

      led-sources: false

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object

    properties:
      default-brightness:
        maximum: 1

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object

        properties:
          reg:
            items:
              - maximum: 4095

          led-sources: false

allOf:
  - $ref: /schemas/leds/maxim,max69xx.yaml#
  - $ref: /schemas/auxdisplay/maxim,max69xx-display.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  # The MAX7221's two highest intensities are equal, so its dimmer has one level less.
  - if:
      properties:
        compatible:
          contains:
            const: maxim,max7221
    then:
      properties:
        dimmer:
          properties:
            default-brightness:
              maximum: 15

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display-controller@0 {
            compatible = "maxim,max7219";
            reg = <0>;
        };

        display-controller@1 {
            compatible = "maxim,max7219";
            reg = <1>;
            spi-max-frequency = <1000000>;
            #daisy-chained-devices = <4>;
            maxim,check-interval-ms = <1000>;
            maxim,default-message = "Hello";

            matrix {
                width = <32>;
                height = <8>;
            };
        };
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* Four modules of 8 x 8, and then a board of eight digits. */
        display-controller@0 {
            compatible = "maxim,max7219";
            reg = <0>;
            #daisy-chained-devices = <5>;

            matrix {
                width = <32>;
                height = <8>;
            };

            zone-icon {
                maxim,area = <0 0 8 8>;
            };

            zone-text {
                maxim,area = <8 0 24 8>;
                maxim,default-message = "Hello";
            };

            zone-count {
                maxim,text-digits = <39 38 37 36 35 34 33 32>;
            };
        };
    };
