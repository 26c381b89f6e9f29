from django.apps import AppConfig

from creditrules import hooks
from creditrules.hooks import Lazy


class PortfoliosConfig(AppConfig):
    name = "creditrules.portfolios"

    def ready(self) -> None:
        from creditrules.jobs.services import JobKind
        from creditrules.portfolios.models import ImpactChunk, Rereading, RunChunk

        hooks.on_publish.register(Lazy("creditrules.portfolios.services.runs.rescore_for_version"))
        hooks.on_submit.register(Lazy("creditrules.portfolios.services.impact.queue_impacts"))
        hooks.samples.register(Lazy("creditrules.portfolios.queries.tables.samples"))
        hooks.sample_table.register(Lazy("creditrules.portfolios.queries.tables.sample_table"))

        # Newest first: it is the one that will be current, and a small run need not wait.
        newest = ("-batch_id", "index")
        scoring = JobKind(
            RunChunk,
            Lazy("creditrules.portfolios.services.runs.score_chunk"),
            failed=Lazy("creditrules.portfolios.services.runs.fail_run"),
            ordering=newest,
        )
        comparing = JobKind(
            ImpactChunk,
            Lazy("creditrules.portfolios.services.impact.compare_chunk"),
            failed=Lazy("creditrules.portfolios.services.impact.fail_impact"),
            ordering=newest,
        )
        hooks.job_kinds.register(scoring, order=10)
        hooks.job_kinds.register(comparing, order=20)
        rereading = JobKind(
            Rereading, Lazy("creditrules.portfolios.services.rereading_job.work_out")
        )
        hooks.job_kinds.register(rereading, order=25)
        hooks.worker_preloads.register(Lazy("creditrules.portfolios.services.runs.score_chunk"))
        hooks.pruners.register(Lazy("creditrules.portfolios.storage.writing.prune"))

        hooks.home_panels.register(Lazy("creditrules.portfolios.views.home.stopped_runs"), order=15)
        hooks.home_panels.register(Lazy("creditrules.portfolios.views.corrections.panel"), order=16)
        hooks.home_panels.register(
            Lazy("creditrules.portfolios.views.home.waiting_overrides"), order=30
        )
        hooks.home_panels.register(Lazy("creditrules.portfolios.views.home.portfolios"), order=40)
        hooks.home_panels.register(Lazy("creditrules.portfolios.views.home.recent_runs"), order=60)
        hooks.review_panels.register(Lazy("creditrules.portfolios.views.impact.panel"), order=30)
        hooks.usage_panels.register(Lazy("creditrules.portfolios.views.portfolios.scored_by"))
