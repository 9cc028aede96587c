"""Linear series of plane curves, their base points, and the rational surfaces that they define."""
