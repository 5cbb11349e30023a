# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/maxim,max6959.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX6958 and MAX6959 display and keypad controllers

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  These I2C chips drive four seven-segment digits and eight more segments, SEG0 to
  SEG7. The MAX6959 also scans eight keys. Its GPIO lines 0 and 1 are the pins INPUT1
  and INPUT2, and line 2 is IRQ/SEG9. The driver accepts either chip under either
  compatible.

properties:
  compatible:
    enum:
      - maxim,max6958
      - maxim,max6959

  reg:
    enum: [0x38, 0x39]

  interrupts:
    description: The keys' interrupt, on the pin IRQ/SEG9. It may have either polarity.
    maxItems: 1

  interrupt-names:
    maxItems: 1

  maxim,text-digits:
    description: If the chip's node lacks this, the digits that no LED uses show text.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 4
    items:
      maximum: 3

  maxim,decimal-points:
    description:
      On these chips, a value n means that SEGn is the digit's decimal point. If
      absent, the digits have no points.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 4
    items:
      enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

  maxim,colons:
    description: On these chips, a value n means that SEGn is the colon.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 4
    items:
      enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

  maxim,segment-order:
    description: The values 0 to 6 stand for the chip's segments a to g.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 7
    maxItems: 7
    items:
      maximum: 6

  matrix: false

  maxim,keep-message:
    description: What a boot loader left on the digits stays until text is written.
    type: boolean

  linux,keycodes:
    description: The codes of KEY0 to KEY7. Use KEY_RESERVED where no key is fitted.
    minItems: 1
    maxItems: 8

  autorepeat: true

  poll-interval:
    minimum: 1
    maximum: 1000
    default: 20

  wakeup-source: true

  dimmer:
    type: object
    properties:
      default-brightness:
        maximum: 63

patternProperties:
  '^zone-(?!(.*-)?hog(-[0-9]+)?$)':
    type: object

    properties:
      maxim,text-digits:
        description: The zone's digits, from left to right.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 4
        items:
          maximum: 3

      maxim,decimal-points:
        description: As in the chip's node, for the zone's digits.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 4
        items:
          enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

      maxim,colons:
        description: As in the chip's node, for the zone's digits.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 4
        items:
          enum: [0, 1, 2, 3, 4, 5, 6, 7, 255]

  '^led@[0-9a-f]+$':
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description:
          For a segment of digit d, this is 7d + s, where s is 0 for segment a and 6
          for segment g. For SEGn, it is 28 + n.
        items:
          - maximum: 35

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
              - maximum: 35

          led-sources: false

allOf:
  - $ref: /schemas/leds/maxim,max69xx.yaml#
  - $ref: /schemas/auxdisplay/maxim,max69xx-display.yaml#
  - $ref: /schemas/input/input.yaml#

  - if:
      anyOf:
        - required:
            - interrupts
        - required:
            - interrupts-extended
    then:
      required:
        - linux,keycodes
      properties:
        maxim,decimal-points:
          items:
            enum: [0, 1, 2, 3, 255]
        maxim,colons:
          items:
            enum: [0, 1, 2, 3, 255]
      patternProperties:
        '^zone-':
          properties:
            maxim,decimal-points:
              items:
                enum: [0, 1, 2, 3, 255]
            maxim,colons:
              items:
                enum: [0, 1, 2, 3, 255]
        '^led@[0-9a-f]+$':
          properties:
            reg:
              items:
                - maximum: 31
        '^multi-led@[0-9a-f]+$':
          patternProperties:
            '^led@[0-9a-f]+$':
              properties:
                reg:
                  items:
                    - maximum: 31
    else:
      properties:
        wakeup-source: false

  - if:
      required:
        - maxim,default-message
    then:
      properties:
        maxim,keep-message: false

  - if:
      required:
        - maxim,keep-message
    then:
      patternProperties:
        '^zone-':
          properties:
            maxim,default-message: false

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display-controller@38 {
            compatible = "maxim,max6959";
            reg = <0x38>;
        };
    };
  - |
    #include <dt-bindings/input/input.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display-controller@39 {
            compatible = "maxim,max6959";
            reg = <0x39>;
            #address-cells = <1>;
            #size-cells = <0>;
            maxim,text-digits = <3 2 1 0>;
            maxim,decimal-points = <255 1 255 255>;
            maxim,colons = <255 2 255 255>;
            maxim,segment-order = <3 4 5 0 1 2 6>;
            maxim,default-message = "boot";
            linux,keycodes = <KEY_UP KEY_DOWN>;
            autorepeat;

            led@20 {
                reg = <32>;
                label = "red:alarm";
            };
        };
    };
