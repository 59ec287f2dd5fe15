"""Published files whose rows are not ours one for one: they are sifted, weighted by time and joined.

Layouts that only rename or derive a column are in `catalog.reports`.
"""
