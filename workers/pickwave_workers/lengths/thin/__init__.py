"""Exact route lengths on a thin floor: one without arrows that a short cut parts everywhere.

This is the dynamic programme of Ratliff and Rosenthal on any graph of small pathwidth. Halls with
two or three cross-aisles are thin, wherever their walls and depot are and however they were given.
"""
