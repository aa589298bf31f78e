"""The report: one HTML file, with results.json and the result files beside it.

`folder` runs the studies and writes everything. `page` fills the templates, with still `pictures`
of 3D fields and the data of the `turntable`, the page's own 3D view. `embedding` packs plots and
tables into the page.
"""
