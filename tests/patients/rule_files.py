"""Small rule bases, as a lab might write them."""

#: Any swing flexion under 80° is severe, as in every simulated knee.
SWING_ONLY = b"""
name = "Swing <b>only</b>"

[inputs.k5]
range = [0, 100]
terms.low = { trapezoid = [-inf, -inf, 80, 85] }

[outputs.impairment]
range = [0, 1]
method = "ranked_vertex"
terms.none = { triangle = [-0.3333, 0, 0.3333] }
terms.mild = { triangle = [0, 0.3333, 0.6667] }
terms.moderate = { triangle = [0.3333, 0.6667, 1] }
terms.severe = { triangle = [0.6667, 1, 1.3333] }

[[rules]]
id = "SW-1"
if = "k5 is low"
then = "impairment is severe"
"""
#: Severe in a window only: no rule fires outside it.
WITH_GAP = SWING_ONLY.replace(b"-inf, -inf, 80, 85", b"20, 25, 30, 35").replace(b"ranked_", b"")
#: The same, but 0 outside it: a still stiffer knee scores better.
WITH_DIP = WITH_GAP.replace(b'"vertex"', b'"ranked_vertex"')
