"""Collateral instruments, their issuers, and interest on cash. Billing books the movements."""
