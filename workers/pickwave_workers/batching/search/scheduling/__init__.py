"""The search with pickers: every trolley is a tour with a place in one picker's sequence.

The annealer moves the orders, and asks the kernels of `timekeeping.py` what each move does to the
schedule. Read `timetable.py` first, and then that.
"""
