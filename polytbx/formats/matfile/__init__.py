"""MAT-files of every level, and the text files that ``load`` reads too.

`reading` picks a reader by the content, and each reader gives the values of `values`, with every
object as its class name and fields. `classes` then makes ours of the objects that we know.
`writing` goes the other way, and `listing` prints.
"""
