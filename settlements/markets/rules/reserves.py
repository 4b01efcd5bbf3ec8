"""Ancillary services. In a grid of their prices, a service's place here stands for the point."""

SERVICES = ("RU", "RD", "RR", "NS", "ECR")
ERCOT_NAMES = ("REGUP", "REGDN", "RRS", "NSPIN", "ECRS")
