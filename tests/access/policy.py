"""Who may use each route. Kept by hand, apart from the code, so that opening a route takes two edits.

v viewer, s settlement analyst, c credit analyst, a approver, p participant, U superuser only.
A superuser may do whatever any of v, s, c and a may.
"""

STAFF, ALL = "vsca", "vscap"

# What a participant gets of each list.
LISTS = {
    "nothing": """
        accounts auction-postings audit-trail clearing-runs crr-batches crr-days crr-packs default-claims
        bank-entries bank-matches bank-statements
        account-custodies crr-base-loadings
        determinant-batches determinant-days
        meter-coverage settlement-runs
        downloads fetches risk-windows
        drill-defaulters drill-impacts drill-shares drills
        closing-balances entries heartbeats invoice-counters journals liquidation-awards liquidation-results
        determinant-errors
        held-price-corrections manual-journals statement-errors
        issuer-ratings issuers
        month-ends payment-runs
        staged-shards expected-totals opening-balances
    """,
    "its user's": """
        import-files imports inbox linked-accounts proposals report-runs roles users
        notice-choices webhook-deliveries webhooks
    """,
    "its own": """
        activity applications auction-bids auction-limit-requests auction-limits award-bills bid-results
        billing-month-totals breaches collateral collateral-calls counter-parties credit-estimates
        account-mappings accruals bank-accounts remittance-lines wires
        credit-inputs credit-results credit-warnings crr-ownerships crr-reductions crr-settlements crrs debts
        corrections
        default-declarations default-events fund-deposits fund-entries interest-charges invoice-lines invoices
        jobs notices one-time-bids operator-figures operator-invoices participants payments
        pending-recalculations performance-elections performance-lines performance-totals plan-instalments
        dispute-events dispute-files dispute-remedies disputed-days disputes miscellaneous-invoices
        crr-pools crr-shares crr-shortfall-charges pre-assigned-crrs
        repayment-plans short-payments statement-lines statements uplift-charges
        collateral-interest instrument-amendments instrument-entries instruments
        unsecured-limits backtest-results backtests risk-results risk-runs
        forecast-days forecasts scenario-files
        dam-factors dam-limit-use dam-submissions
        determinants
        computed-statements imported-lines
        operator-statements
    """,
    "its market's": """
        auction-price-sheets auctions binding-constraints constraints credit-runs cycles dam-outages
        day-closes ferc-rates holidays markets performance-distributions performance-events points
        market-totals
        collateral-yields
        congestion-rent crr-distributions dam-constraints fuel-prices node-resources point-zones
        resettlement-notices
        point-types
        grid-tables
        payment-instructions
        futures-marks
        posted-adders price-days proxy-points setting-changes shift-factors shortfalls uplift-levies
        uplift-sets price-corrections
    """,
    "its own, and what its market is told": "events",
    "what is announced of defaults": """
        defaults liquidation-parcels liquidation-proceeds liquidations one-time-auctions repossessions
    """,
}

# `*` stands for a row's id.
ACTIONS = {
    "U": """
        markets/create users/*/disable users/*/enable users/*/revoke-tokens users/*/set-password
        users/*/set-roles users/*/unlock users/create users/*/link users/*/reset-codes
    """,
    "a": "proposals/*/approve proposals/end-outdated users/*/confirm",
    "s": """
        activity/create auctions/*/clear auctions/*/revise auctions/create constraints/*/remove
        dam-outages/*/withdraw dam-outages/create day-closes/create day-closes/stop
        downloads/fetch downloads/*/set-aside downloads/*/take-back
        ferc-rates/create fund-deposits/create
        market-totals/create imports/market-totals
        determinants/*/correct point-types/create imports/determinants imports/as-prices
        imports/meter-coverage settlement-runs/resettle
        imports/meter-prices imports/point-types
        payments/create performance-events/*/elect performance-events/*/revise statements/create
        statements/*/replace statements/*/resettle
        manual-journals/create manual-journals/*/reverse imports/manual-journals
        miscellaneous-invoices/create miscellaneous-invoices/*/cancel imports/miscellaneous-invoices
        bank-accounts/create payment-instructions/create payment-runs/*/release payment-runs/*/file
        bank-entries/*/assign bank-entries/*/fee bank-entries/*/interest bank-entries/*/match
        bank-entries/*/return-to-sender bank-entries/*/reverse bank-entries/*/unmatch imports/bank-statements
        wires/*/hold wires/*/send-again month-ends/create
        imports/account-map imports/bank-details imports/payment-instructions
        disputes/*/start disputes/*/request-data disputes/*/grant disputes/*/deny disputes/*/end-adr
        statement-errors/create statement-errors/resettle statement-errors/*/withdraw imports/statement-errors
        determinant-errors/create determinant-errors/*/withdraw imports/determinant-errors
        imports/operator-statements miscellaneous-invoices/*/charge-to-load
        held-price-corrections/*/approve held-price-corrections/*/decline imports/disputes

        imports/activity imports/auction-bids imports/auction-prices imports/auctions imports/constraints
        imports/crr-awards imports/crr-holdings imports/dam-outages imports/dam-prices imports/ferc-rates
        imports/flowgate-prices imports/fund-deposits imports/liquidation-awards imports/one-time-bids
        imports/payments imports/performance imports/rt-prices imports/shift-factors imports/statements
        auctions/*/withdraw participants/*/refund payments/*/reverse
        imports/crr-pools imports/dam-shadow-prices imports/dam-shift-factors imports/deration-factors
        imports/fuel-prices imports/node-resources imports/point-zones imports/pre-assigned-crrs
        crrs/*/void imports/crr-voids
        imports/grid-branches imports/grid-buses imports/grid-points
        expected-totals/create opening-balances/create imports/earlier-lines imports/expected-totals
        imports/open-invoices imports/opening-balances
    """,
    "c": """
        auction-limits/create collateral/create counter-parties/*/edit counter-parties/create
        credit-estimates/*/end credit-estimates/create credit-inputs/create credit-results/recalculate
        dam-factors/create dam-factors/review
        collateral/*/reverse proxy-points/*/remove proxy-points/create
        counter-parties/*/merge counter-parties/*/reinstate counter-parties/*/release
        counter-parties/*/terminate unsecured-limits/create imports/unsecured-limits

        collateral-yields/create instrument-amendments/*/reverse instruments/*/amend instruments/*/release
        instruments/*/replace instruments/register issuers/*/rate issuers/create
        imports/collateral-yields imports/held-instruments imports/instrument-amendments imports/issuers
        imports/adders imports/auction-limits imports/collateral imports/counter-parties
        imports/declared-volumes imports/futures
        imports/credit-estimates imports/credit-inputs imports/operator-figures imports/proxy-points
    """,
    "sc": """
        bank-entries/*/collateral
        imports/dam-submissions
        breaches/*/declare default-declarations/create defaults/*/close defaults/*/declare holidays/create
        breaches/*/waive default-declarations/*/withdraw defaults/*/withdraw invoices/*/write-off
        repayment-plans/*/withdraw
        corrections/create corrections/*/cancel imports/*/undo imports/corrections
        breaches/*/choose-form breaches/*/end-level drills/create
        jobs/*/retry participants/*/edit participants/create repayment-plans/create setting-changes/create

        imports/*/confirm imports/defaults imports/holidays imports/participants imports/repayment-plans
        imports/late-payments
    """,
    "p": "auction-bids/create auction-bids/*/withdraw one-time-auctions/*/bid",
    "sp": """
        disputes/create disputes/*/complete disputes/*/add-evidence disputes/*/answer disputes/*/accept
        disputes/*/reject disputes/*/request-adr disputes/*/withdraw
        operator-statements/*/dispute
        account-mappings/create
    """,
    "cp": "auction-limit-requests/create",
    "scp": """
        backtests/create risk-runs/create forecasts/create forecasts/*/again shift-factors/*/by-point
        dam-submissions/create dam-submissions/file dam-submissions/*/cancel dam-limit-use/*/cancel-all
        grid-tables/*/contents
    """,
    STAFF: """
        bank-entries/reconciliation
        import-files/*/download markets/*/check liquidations/*/outlook liquidations/preview
        downloads/*/download
        determinant-days/*/gaps
        settlement-runs/*/compare
    """,
    ALL: """
        notice-choices/create notice-choices/*/edit webhook-deliveries/*/resend webhooks/create
        webhooks/*/edit webhooks/*/pause webhooks/*/ping
        webhooks/*/remove webhooks/*/resend webhooks/*/resume webhooks/*/rotate
        auction-price-sheets/*/prices billing-month-totals/download credit-results/*/changes
        determinants/*/given determinants/*/latest
        computed-statements/*/compare computed-statements/*/explain computed-statements/*/intervals
        credit-results/latest defaults/*/costs ferc-rates/calculate invoices/*/pdf liquidations/*/follow
        liquidations/*/progress markets/*/settings price-days/*/prices proposals/*/reject uplift-sets/schedule
        uplift-charges/by-date
        congestion-rent/*/by-hour dam-constraints/*/figures
        forecasts/*/chart forecasts/trade-cost
        operator-statements/*/differences operator-statements/*/draft operator-statements/*/evidence
        operator-statements/*/explain
        dispute-files/*/download report-runs/*/download
        wires/*/pdf
    """,
}

REPORTS = {
    STAFF: """
        issuer-limits
        determinant-gaps
        energy-runs
        moving-in moving-out
        bank-entries bank-reconciliation
        auction-revenue congestion-rent crr-balancing
        held-prices resettlement-tests risk-shares risk-windows
        corrections drill drill-limits drill-shares general-ledger imports liquidation-preview trial-balance
    """,
    ALL: """
        events
        adders auction-bids auction-bills auction-constraints auction-limits auctions breaches collateral
        collateral-interest instrument-entries instruments
        collateral-calls collateral-movements counter-parties credit credit-changes credit-explanation
        determinants determinant-names
        forecast forecast-scores
        dam-factors dam-limits dam-submissions
        charge-types energy-amounts energy-comparison energy-explanation energy-input-changes
        credit-positions credit-warnings crr-detail crr-positions crr-settlement default-timeline defaults
        ferc-interest ferc-rates fund interest invoice-lines invoices liquidation liquidation-crrs msrs-totals
        one-time-bids participants payments performance performance-balances performance-defaults
        performance-next-bill performance-schedule performance-statement prices rulebooks settings shadow
        crr-deration crr-hours crr-shares backtest backtest-days backtest-months risk risk-losses
        statement-differences
        disputes market-disputes missed-award price-changes
        accruals ageing ageing-summary bank-details month-end-journal remittances wires
        charges short-payments statements uplift uplift-comparison uplift-schedule unsecured-limits
    """,
}

# Every other route, as "METHOD route".
PAGES = {
    "sc": ["GET admin/upload/"],
    STAFF: ["GET metrics"],
    ALL: [
        "GET ",
        "GET admin/",
        "GET admin/exposure/",
        "GET admin/jsi18n/",
        "GET admin/password_change/",
        "GET admin/password_change/done/",
        "GET admin/reports/",
        "GET admin/rulebook/",
        "GET admin/search/",
        "GET admin/stories/",
        "GET api/v1/",
        "GET api/v1/docs/",
        "GET api/v1/import-kinds/",
        "GET api/v1/me/",
        "GET api/v1/reports/",
        "GET api/v1/schema/",
    ],
}

# The most queries that a list may take, however long it is.
API_QUERIES = 5  # the token (2), roles, the throttle, the rows
ADMIN_QUERIES = 11  # the session, user, roles, throttle, count, ids, rows, markets; the frame's two
FURTHER_QUERIES = {"auctions": 1, "events": 1}  # their markets; numbering the latest
