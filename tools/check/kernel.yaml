# SPDX-License-Identifier: GPL-2.0-only
#
# A summary of the kernel's bindings that our bindings refer to: their properties' names
# and types. With it, "make check" needs no kernel source. tests/host/check.sh compares
# it with the kernel's own files.
#
# The keyword "unused" marks a property that the kernel's binding allows and our drivers
# do not read. Its text is the advice that the user gets. It does not apply to a part
# whose own binding names the property.

# What any node may have.
any-node:
  properties:
    status:
      enum: [okay, ok, disabled, reserved, fail, fail-needs-probe]
    secure-status: true
    phandle: true
    linux,phandle: true
    interrupt-parent: {$ref: /schemas/types.yaml#/definitions/phandle}
  patternProperties:
    '^(pinctrl-|bootph-|assigned-clock|u-boot,)': true
  dependencies:
    gpio-controller: ['#gpio-cells']
    '#gpio-cells': [gpio-controller]

# What the test board reads from a chip's node.
any-chip:
  patternProperties:
    '^sim,': true

# The types that go with a name, wherever a binding allows it.
standard-types:
  patternProperties:
    '^(compatible|.+-names)$': {$ref: /schemas/types.yaml#/definitions/string-array}
    '^(label|status)$': {$ref: /schemas/types.yaml#/definitions/string}
    '^(gpio-controller|gpio-hog|wakeup-source)$': {type: boolean}
    '^(reg|interrupts|gpio-reserved-ranges)$':
      $ref: /schemas/types.yaml#/definitions/uint32-array
    '^#.+-cells$|-(ms|us|ns|sec|hz|microamp|microvolt|ohms|percent)$':
      $ref: /schemas/types.yaml#/definitions/uint32
    '-supply$': {$ref: /schemas/types.yaml#/definitions/phandle}
    '^(.+-gpios?|pwms|clocks|interrupts-extended)$':
      $ref: /schemas/types.yaml#/definitions/phandle-array

/schemas/leds/common.yaml:
  properties:
    label: true
    function: {$ref: /schemas/types.yaml#/definitions/string}
    function-enumerator: {$ref: /schemas/types.yaml#/definitions/uint32}
    color: {maximum: 14}
    default-state: {enum: ['on', 'off', keep]}
    default-brightness: {$ref: /schemas/types.yaml#/definitions/uint32}
    default-intensity: {$ref: /schemas/types.yaml#/definitions/uint32}
    max-brightness: {$ref: /schemas/types.yaml#/definitions/uint32}
    linux,default-trigger: {$ref: /schemas/types.yaml#/definitions/string}
    led-pattern: {$ref: /schemas/types.yaml#/definitions/uint32-array}
    led-sources: {$ref: /schemas/types.yaml#/definitions/uint32-array}
    trigger-sources: {$ref: /schemas/types.yaml#/definitions/phandle-array}
    retain-state-shutdown: {type: boolean}
    panic-indicator: {type: boolean}
    active-low: {type: boolean}
    inactive-high-impedance: {type: boolean}
    led-max-microamp: {unused: 'limit the current with a resistor, and remove it'}
    flash-max-microamp: {unused: remove it}
    flash-max-timeout-us: {unused: remove it}

/schemas/leds/leds-class-multicolor.yaml:
  $ref: common.yaml#
  properties:
    color: {enum: [8, 9]}
  required: [color]

/schemas/input/input.yaml:
  properties:
    autorepeat: {type: boolean}
    linux,keycodes:
      $ref: /schemas/types.yaml#/definitions/uint32-array
      items: {maximum: 767}
    poll-interval: {$ref: /schemas/types.yaml#/definitions/uint32}
    linux,code: {unused: 'list the keys in linux,keycodes instead'}
    linux,input-type: {unused: remove it}
    power-off-time-sec: {unused: remove it}
    reset-time-sec: {unused: remove it}

/schemas/spi/spi-peripheral-props.yaml:
  properties:
    reg:
      items: {maximum: 256}
    spi-max-frequency: {$ref: /schemas/types.yaml#/definitions/uint32}
    spi-cs-high: {type: boolean}
    spi-lsb-first: {type: boolean, unused: 'the order of the bits is fixed, so remove it'}
    spi-rx-bus-width: {enum: [0, 1, 2, 4, 8]}
    spi-tx-bus-width: {enum: [0, 1, 2, 4, 8]}
    stacked-memories: {unused: remove it}
    parallel-memories: {unused: remove it}
  patternProperties:
    '^(spi-cs-(setup|hold|inactive)|rx-sample)-delay-ns$|^spi-[rt]x-delay-us$': true
    # What SPI controllers want to know of each device.
    '^(cdns|fsl|nvidia|pl022|st),|^controller-data$': true
