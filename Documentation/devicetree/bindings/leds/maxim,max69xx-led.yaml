# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max69xx-led.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: An LED or the dimmer of a Maxim MAX69xx

maintainers:
  - The max69xx project <max69xx@example.org>

select: false

allOf:
  - $ref: /schemas/leds/common.yaml#

properties:
  default-brightness:
    description: The brightness at which the LED starts if default-state is "on".
    $ref: /schemas/types.yaml#/definitions/uint32

  max-brightness:
    description:
      The highest brightness that the LED may be given. A value above the chip's own
      highest changes nothing.
    minimum: 1

  retain-state-suspended:
    description: The LED stays lit while the system is suspended.
    type: boolean

  active-low:
    description: Every output is active low anyway, so this changes nothing.

  panic-indicator: false

additionalProperties: true
