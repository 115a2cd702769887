"""Trains Gridtruth's detector on samples that `gridtruth train` has prepared."""
