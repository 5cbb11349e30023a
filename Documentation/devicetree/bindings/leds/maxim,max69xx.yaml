# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max69xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: What all Maxim MAX69xx LED chips have in common

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  An output is an LED if a child node describes it. With gpio-controller, the other
  outputs are GPIO lines. A chip that has neither child nodes nor gpio-controller
  gets an LED for each output.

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
      The driver checks at this interval whether the chip was reset, even while nothing
      uses the chip. If the chip cannot be read, the driver writes it again instead.
      A value of 0 has the same effect as leaving the property out.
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
      The trees of some other LED chips have such a node for each output that is a GPIO
      line. It is allowed so that those trees can be reused, and has no effect.
    type: object
    additionalProperties: false

    properties:
      reg:
        maxItems: 1

      type:
        $ref: /schemas/types.yaml#/definitions/uint32

  # The kernel's schema may allow only one digit after the @, which is too few for our
  # chips. So it is applied only to such names, and the next entry covers all names.
  '^multi-led@[0-9a-f]$':
    type: object
    $ref: /schemas/leds/leds-class-multicolor.yaml#

  '^multi-led@[0-9a-f]+$':
    description:
      An LED of several colours. In sysfs, its colours are listed in the order of their
      outputs.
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
            description: The highest intensity that this colour may have.

          default-intensity:
            description:
              The intensity at which this colour starts. If absent, it starts at its
              highest.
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
