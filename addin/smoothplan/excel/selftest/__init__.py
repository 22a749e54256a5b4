"""Try everything that depends on real Excel, in scratch workbooks, and write a page about it.

``run`` goes through the checks of ``solving``, ``adding`` and ``functions``. They work in a
``scratch`` workbook, where ``hands`` does what a planner would. ``page`` is what is sent to us.
"""
