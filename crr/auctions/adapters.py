"""The auction calendar's answers to the ports of CRRs."""

from crr.auctions.services.awards import claim_batch

__all__ = ["claim_batch"]
