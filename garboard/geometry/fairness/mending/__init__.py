"""Mend what a survey found, by moving control points.

`smoothing` runs the steps and keeps them within their limits. `closing` says what a gap or tangent
break needs, and `bridging` what a bump does. Both write their needs as the equations of `nets`.
`editing` changes the faces themselves, in OpenCascade.
"""
