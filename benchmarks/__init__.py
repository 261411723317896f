"""Measures the console beside plain baselines, in one run. See docs/performance.md."""
