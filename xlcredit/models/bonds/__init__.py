"""Bonds with a fixed coupon, on the curves that CDS use."""
