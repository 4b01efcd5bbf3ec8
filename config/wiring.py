"""Binds each port to the higher apps that answer it. Those in a list are called in that order.

To take part, an app gives its `adapters.py` the protocol's functions, and is named here. mypy checks the fit.
"""

from config.legacy import OutsideReceivers
from credit import adapters as credit
from credit.services import called
from crr import adapters as crrs
from crr import ports as crr_ports
from crr.auctions import adapters as auctions
from crr.auctions import ports as auction_ports
from crr.congestion import adapters as congestion
from crr.congestion import shadow as crr_charges
from crr.liquidation import adapters as liquidation
from interest import adapters as interest
from settlements.banking import adapters as banking
from settlements.banking import ports as banking_ports
from settlements.banking.services import keyed
from settlements.billing import adapters as billing
from settlements.billing import ports as billing_ports
from settlements.collateral import adapters as collateral
from settlements.defaults import adapters as defaults
from settlements.defaults import ports as default_ports
from settlements.disputes import adapters as disputes
from settlements.disputes import ports as dispute_ports
from settlements.downloads import adapters as downloads
from settlements.energy import adapters as energy
from settlements.energy import estimates as energy_estimates
from settlements.energy import fees as energy_fees
from settlements.energy import ports as energy_ports
from settlements.energy import price_changes as energy_prices
from settlements.energy import uplift_activity
from settlements.files import adapters as files
from settlements.jobs import ports as job_ports
from settlements.jobs.services import inbox, queueing
from settlements.markets import ports as market_ports
from settlements.notices import ports as notice_ports
from settlements.web import adapters as web


def bind_ports() -> None:
    outside = OutsideReceivers()

    market_ports.DEALINGS.bind(credit)
    market_ports.INBOX.bind(inbox)
    market_ports.MOVE_GUARDS.bind([billing, outside])
    market_ports.PRICE_HOLDS.bind(disputes)
    market_ports.RESETTLEMENTS.bind([crrs, energy_prices, congestion, credit])
    market_ports.TOTALS_READERS.bind([energy, credit])
    market_ports.WAITING_JOBS.bind(queueing)

    job_ports.CLEANERS.bind([files])
    job_ports.SCHEDULES.bind([downloads])

    notice_ports.ADDRESSES.bind(web)

    billing_ports.CHARGE_SOURCES.bind([congestion])
    billing_ports.COMPUTED_STATEMENTS.bind(energy)
    billing_ports.DEFAULT_PROCESS.bind(defaults)
    billing_ports.INVOICE_FOLLOWERS.bind([interest, energy_fees])
    billing_ports.APPLICATION_FOLLOWERS.bind([collateral, defaults, interest])
    billing_ports.WITHDRAWAL_GUARDS.bind([defaults, credit, outside])
    billing_ports.INSTRUMENT_REGISTER.bind(collateral)
    billing_ports.PAYOUT_GUARDS.bind([defaults, outside])
    billing_ports.PAYEE.bind(banking)

    banking_ports.ESTIMATORS.bind([energy_estimates])
    billing_ports.BANK.bind(keyed)
    banking_ports.CALLS.bind(called)

    energy_ports.REAL_TIME_CRRS.bind([congestion])
    energy_ports.RESETTLEMENT_CALENDAR.bind(disputes)

    default_ports.LIQUIDATOR.bind(liquidation)
    default_ports.EXPOSURE_SOURCE.bind(credit)
    default_ports.SEPARATE_DEBTS.bind([interest, outside])
    default_ports.METERED_ACTIVITY.bind(uplift_activity)
    default_ports.ACTIVITY_SOURCES.bind([crrs, outside])

    dispute_ports.OTHER_CHARGES.bind([crr_charges])
    dispute_ports.PRICED_AMOUNTS.bind([crrs])

    crr_ports.AUCTION_CALENDAR.bind(auctions)
    crr_ports.CONGESTION.bind(congestion)
    crr_ports.REPOSSESSOR.bind(liquidation)

    auction_ports.AUCTION_CREDIT.bind(credit)
    auction_ports.OPERATOR_SELLER.bind(liquidation)
