# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max69xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: What all Maxim MAX69xx LED chips have in common

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  An output is an LED if a child node says so, and otherwise a GPIO. A chip with
  no child nodes and no gpio-controller gets an LED for each output.

select: false

properties:
  reg:
    maxItems: 1

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  vdd-supply: true

  power-domains:
    maxItems: 1

  maxim,check-interval-ms:
    description:
      Check this often whether the chip was reset, also while nothing uses it. A chip
      that cannot be read is written again. 0 is the same as no such property.
    anyOf:
      - minimum: 100
        maximum: 60000
      - const: 0

  gpio-controller: true

  '#gpio-cells':
    const: 2

  gpio-line-names: true

  gpio-reserved-ranges: true

  dimmer:
    description: An LED device whose brightness scales all of the chip's LEDs.
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

patternProperties:
  '^.+-hog(-[0-9]+)?$':
    type: object
    required:
      - gpio-hog

  '^gpio@[0-9a-f]+$':
    description:
      Trees for other expanders have such a node for each line that is no LED. It
      changes nothing.
    type: object
    additionalProperties: false

    properties:
      reg:
        maxItems: 1

      type:
        $ref: /schemas/types.yaml#/definitions/uint32

  # The kernel's schema may allow only one digit here, and a chip has more outputs.
  '^multi-led@[0-9a-f]$':
    type: object
    $ref: /schemas/leds/leds-class-multicolor.yaml#

  '^multi-led@[0-9a-f]+$':
    description: Its colours are listed in the order of their outputs.
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: By convention, the output of its first colour.
        maxItems: 1

      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

      color:
        $ref: /schemas/leds/leds-class-multicolor.yaml#/properties/color

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object
        $ref: /schemas/leds/common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            description: The output.
            maxItems: 1

          max-brightness:
            description: Caps this colour's intensity.

          default-intensity:
            description: This colour's first intensity. The highest if absent.
            $ref: /schemas/types.yaml#/definitions/uint32

        required:
          - reg
          - color

    required:
      - color

required:
  - compatible
  - reg

additionalProperties: true
