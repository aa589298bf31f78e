"""`garboard watch`: a report that follows the designer's saves.

1. `inputs` knows each followed file's content, and whether one has been saved since.
2. `reads` records the keys, files and shared values that a study reads.
3. `reruns` keeps each study's result until something that it read has changed.
4. `moves` puts the difference between two results into words.
5. `live_page` is the report on disk, under a banner that says whether it is current.

`session` is the loop that joins them.
"""
