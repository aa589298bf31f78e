"""What is checked beyond single panels and stiffeners.

Each module takes the boat's `Scantlings` and gives `findings`. `hull_girder` screens the hull in
sagging, on the sections of `girder_section`. `joints` checks what holds stiffeners on, and
`details` the local reinforcement; all three follow ISO 12215-6:2008. `keel` and `rudder` are
engineering estimates, which follow no standard. `ballast` finds the keel's mass and lever.
"""
