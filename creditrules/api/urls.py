"""The routes are a public promise: add to them freely, and never change or remove one."""

from django.urls import path, re_path

from creditrules.api.operations import route
from creditrules.api.views import (
    audit,
    corrections,
    definitions,
    drafts,
    impacts,
    lab,
    overrides,
    portfolios,
    records,
    results,
    review,
    rulebases,
    runs,
    scores,
    service,
    uploads,
    users,
    validation,
)

RULEBASE = "rulebases/<str:slug>/"
VERSION = RULEBASE + "versions/<int:number>/"
DRAFT = "drafts/<int:draft>/"
PORTFOLIO = "portfolios/<int:portfolio>/"
UPLOAD = "uploads/<int:upload>/"
RUN = "runs/<int:run>/"
REREADING = "rereadings/<int:rereading>/"
OVERRIDE = "overrides/<int:override>/"
STUDY = "lab/studies/<int:study>/"
EXPERIMENT = "lab/experiments/<int:experiment>/"
USER = "users/<str:name>/"

app_name = "api"
urlpatterns = [
    route(RULEBASE + "score/", "score", post=scores.score_firm),
    route(RULEBASE + "score-batch/", "score-batch", post=scores.score_batch),
    route(DRAFT + "score/", "draft-score", post=scores.try_firm),
    route(DRAFT + "score-batch/", "draft-score-batch", post=scores.try_batch),

    route("rulebases/", "rulebases", get=rulebases.list_rulebases, post=drafts.create_rulebase),
    route(RULEBASE, "rulebase", get=rulebases.read_rulebase),
    route(RULEBASE + "definition/", "live-definition", get=definitions.read_live_definition),
    route(RULEBASE + "drafts/", "open-draft", post=drafts.open_draft),
    route(RULEBASE + "adopt-upstream/", "adopt-upstream", post=drafts.adopt_upstream),
    route(RULEBASE + "shipped/", "shipped", post=drafts.open_shipped),
    route(RULEBASE + "versions/", "versions", get=rulebases.list_versions),
    route(VERSION, "version", get=rulebases.read_version),
    route(VERSION + "definition/", "version-definition", get=definitions.read_version_definition),
    route(VERSION + "checks/", "version-checks", get=definitions.check_version),
    route(VERSION + "difference/", "version-difference", get=definitions.compare_version),
    route(VERSION + "export/", "version-export", get=definitions.export_version),
    route(VERSION + "template/", "template", get=definitions.download_template),
    route(VERSION + "copy/", "copy", post=drafts.copy_version),
    route(VERSION + "roll-back/", "roll-back", post=drafts.roll_back),

    route("drafts/", "drafts", get=drafts.list_drafts, post=drafts.propose_draft),
    route("drafts/import/", "import", post=drafts.import_draft),
    route(DRAFT, "draft", get=drafts.read_draft),
    route(DRAFT + "definition/", "draft-definition",
          get=definitions.read_draft_definition, put=definitions.save_draft_definition),
    route(DRAFT + "checks/", "draft-checks", get=definitions.check_draft),
    route(DRAFT + "difference/", "draft-difference", get=definitions.compare_draft),
    route(DRAFT + "export/", "draft-export", get=definitions.export_draft),
    route(DRAFT + "edits/", "edits", get=drafts.list_edits),
    route(DRAFT + "bring-up-to-date/", "bring-up-to-date", post=drafts.bring_up_to_date),
    route(DRAFT + "update-pins/", "update-pins", post=drafts.update_pins),
    *(each for collection in records.COLLECTIONS for each in records.routes(collection)),

    route(DRAFT + "submit/", "submit", post=review.submit_draft),
    route(DRAFT + "approve/", "approve", post=review.approve_draft),
    route(DRAFT + "send-back/", "send-back", post=review.send_draft_back),
    route(DRAFT + "withdraw/", "withdraw", post=review.withdraw_draft),
    route(DRAFT + "discard/", "discard", post=review.discard_draft),
    route(DRAFT + "notes/", "notes", get=review.list_notes, post=review.comment_on_draft),
    route(DRAFT + "impacts/", "impacts", get=impacts.read_impacts, post=impacts.request_impacts),
    route("impacts/<int:impact>/", "impact", get=impacts.read_impact),
    route("impacts/<int:impact>/movers/", "movers", get=impacts.list_movers),

    route("portfolios/", "portfolios",
          get=portfolios.list_portfolios, post=portfolios.create_portfolio),
    route(PORTFOLIO, "portfolio", get=portfolios.read_portfolio, patch=portfolios.change_portfolio),
    route(PORTFOLIO + "rulebases/", "choose", put=portfolios.choose_rulebases),
    route(PORTFOLIO + "revisions/", "revisions", get=portfolios.list_revisions),

    route(PORTFOLIO + "uploads/", "add-upload", post=uploads.add_upload),
    route(PORTFOLIO + "firms/", "add-firm", post=uploads.add_firm),
    route(PORTFOLIO + "inputs/", "set-inputs", post=uploads.set_inputs),
    route("uploads/", "uploads", get=uploads.list_uploads),
    route("uploads/preview/", "preview", post=uploads.preview_upload),
    route(UPLOAD, "upload", get=uploads.read_upload),
    route(UPLOAD + "file/", "upload-file", get=uploads.download_upload),
    route(UPLOAD + "problems/", "upload-problems", get=uploads.download_problems),
    route(UPLOAD + "withdraw/", "upload-withdraw", post=uploads.withdraw_upload),

    route("runs/", "runs", get=runs.list_runs),
    route(RUN, "run", get=runs.read_run),
    route(RUN + "cancel/", "cancel", post=runs.cancel_run),
    route(RUN + "retry/", "retry", post=runs.retry_run),
    route("workers/", "workers", get=runs.read_workers),
    route(RUN + "results/", "results", get=results.list_results),
    route(RUN + "distribution/", "distribution", get=results.count_results),
    route(RUN + "export/", "results-export", get=results.export_results),
    route(RUN + "explanation/", "explanation", get=results.explain_result),
    route(RUN + "recompute/", "recompute", post=results.recompute_grade),
    route(PORTFOLIO + "grades/", "firm-grades", get=results.list_firm_grades),
    route(PORTFOLIO + "grade-history/", "grade-history", get=results.list_grade_history),

    route("corrections/", "corrections", get=corrections.list_corrections),
    route(PORTFOLIO + "corrections/", "portfolio-corrections", get=corrections.list_touches),
    route(PORTFOLIO + "rereadings/", "rereadings",
          get=corrections.list_rereadings, post=corrections.request_rereading),
    route(REREADING, "rereading", get=corrections.read_rereading),
    route(REREADING + "moves/", "rereading-moves", get=corrections.list_moves),
    route(REREADING + "accept/", "rereading-accept", post=corrections.accept_rereading),

    route("overrides/", "overrides", get=overrides.list_overrides, post=overrides.propose_override),
    route(OVERRIDE, "override", get=overrides.read_override),
    route(OVERRIDE + "approve/", "override-approve", post=overrides.approve_override),
    route(OVERRIDE + "reject/", "override-reject", post=overrides.reject_override),
    route(OVERRIDE + "withdraw/", "override-withdraw", post=overrides.withdraw_override),

    route("lab/studies/", "studies", get=lab.list_studies, post=lab.create_study),
    route(STUDY, "study", get=lab.read_study),
    route(STUDY + "indicators/", "indicators", get=lab.read_indicators),
    route(STUDY + "learn/", "learn", post=lab.learn),
    route(STUDY + "tune/", "tune", post=lab.tune),
    route(STUDY + "set-suspicion/", "set-suspicion", post=lab.set_suspicion),
    route(STUDY + "validate/", "validate", post=lab.validate),
    route("lab/knobs/", "knobs", get=lab.list_knobs),
    route("lab/experiments/", "experiments", get=lab.list_experiments),
    route(EXPERIMENT, "experiment", get=lab.read_experiment),
    route(EXPERIMENT + "cancel/", "experiment-cancel", post=lab.cancel_experiment),
    route(EXPERIMENT + "retry/", "experiment-retry", post=lab.retry_experiment),
    route(EXPERIMENT + "report/", "report", get=validation.read_report),
    route(VERSION + "reports/", "version-reports", get=validation.list_version_reports),
    route(DRAFT + "reports/", "draft-reports", get=validation.list_draft_reports),

    route("audit/events/", "events", get=audit.list_events),
    route("audit/events/<int:event>/", "event", get=audit.read_event),
    route("audit/export/", "events-export", get=audit.export_events),
    route("audit/verification/", "verification", get=audit.verify_log),

    route("me/", "me", get=users.read_me),
    route("me/tokens/", "tokens", get=users.list_tokens),
    route("me/tokens/<int:token>/", "token", delete=users.revoke_token),
    route("users/", "users", get=users.list_users, post=users.add_user),
    route(USER, "user", get=users.read_user, patch=users.change_user),
    route(USER + "disable/", "disable", post=users.disable_user),
    route(USER + "enable/", "enable", post=users.enable_user),
    route(USER + "reset-password/", "reset-password", post=users.reset_password),

    route("", "index", get=service.read_index),
    route("schema/", "schema", get=service.read_schema),
    path("docs/", service.docs, name="docs"),
    re_path("", service.UnknownRoute.as_view(), name="nowhere"),
]  # fmt: skip
