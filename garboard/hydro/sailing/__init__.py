"""Speed under sail, for a keelboat or dinghy in flat water.

`rig` gives the drive and heeling force of the `sails`. `yacht` tabulates the hull's resistance and
righting moment. `balance` finds the speed and heel at which they meet, and the fastest trim.
`polar` does so for every wind and angle, and finds the best VMG. `validity` flags its points.
"""
