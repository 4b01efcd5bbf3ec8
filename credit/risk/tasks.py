from credit.risk.models import Backtest, RiskRun
from credit.risk.services.requests import RUN_BACKTEST, RUN_RISK, Findings, store_findings
from settlements.jobs.models import Job
from settlements.jobs.registry import ANALYSIS
from settlements.jobs.services import job


def _measure(job: Job) -> Findings:
    from credit.risk.services.history import measure  # scipy is slow to import

    return measure(RiskRun.objects.get(pk=int(job.key)))


def _look_back(job: Job) -> Findings:
    from credit.risk.services.backtesting import look_back

    return look_back(Backtest.objects.get(pk=int(job.key)))


@job(RUN_RISK, ANALYSIS, prepare=_measure)
def risk(job: Job, findings: Findings) -> dict[str, int]:
    store_findings(findings)
    return {"risk_run": findings.study.pk}


@job(RUN_BACKTEST, ANALYSIS, prepare=_look_back)
def backtest(job: Job, findings: Findings) -> dict[str, int]:
    store_findings(findings)
    return {"backtest": findings.study.pk}
