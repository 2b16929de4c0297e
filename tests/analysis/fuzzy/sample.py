"""A small system that uses every shape, operator and option of the format."""

TEXT = """
name = "Sample"
description = "Every \\"feature\\" at once, in °"

[inputs.x]
label = "Knee angle"
unit = "°"
range = [0, 10]
clamp = true
terms.low = { z = [1, 6] }
terms.middle = { gaussian = [5, 1.5] }
terms.high = { s = [4, 9] }

[inputs.y]
range = [0, 1]
terms.small = { trapezoid = [-inf, -inf, 0.2, 0.7] }
terms.some = { triangle = [0.1, 0.5, 0.9] }
terms.large = { trapezoid = [0.4, 0.8, inf, inf] }

[outputs.u]
range = [0, 4]
terms.one = { triangle = [0, 1, 2] }
terms.two = { trapezoid = [1, 2, 3, 4] }

[outputs.v]
range = [0, 1]
terms.off = { z = [0, 0.7] }
terms.on = { gaussian = [0.8, 0.1] }

[[rules]]
id = "A"
if = "x is low and y is not large"
then = "u is one and v is off"
text = "A sentence."
reason = "A reason."

[[rules]]
id = "B"
if = "x is very middle or y is some"
then = "u is two"
weight = 0.6

[[rules]]
id = "C"
if = "x is not very high"
then = "v is on"

[[rules]]
id = "D"
if = "y is small"
then = "u is two"
"""
