"""Who may send what to each route. A route that is not here fails the walk: add it, on purpose.

Each line has the methods, who may send them, and the routes' names. Every other method, and
everyone else, must be refused.
"""

METHODOLOGIST, ANALYST = {"methodologist"}, {"analyst"}
ADMINISTRATOR = {"administrator"}
EITHER = METHODOLOGIST | ANALYST
USERS = EITHER | ADMINISTRATOR | {"auditor"}
ANYONE = USERS | {"stranger"}

TABLE = {
    "": [
        ("GET", ANYONE, "health"),
        ("GET", USERS, "home catalogue"),
    ],
    "accounts": [
        ("GET POST", ANYONE, "login"),
        ("GET", USERS, "profile users user"),
        ("POST", USERS, "logout change_password make_token revoke_token"),
        ("GET POST", ADMINISTRATOR, "add_user"),
        ("POST", ADMINISTRATOR, "change_user disable_user enable_user reset_password unlock_user"),
    ],
    "audit": [("GET", USERS, "list event export verify")],
    "rulebases": [
        ("GET", USERS, "list detail history compare"),
        ("GET", USERS, "version version_rules version_export version_download version_template"),
        ("GET", USERS, "draft draft_rules draft_export draft_download draft_template"),
        ("GET POST", METHODOLOGIST, "new import copy roll_back"),
        ("POST", METHODOLOGIST, "open adopt shipped draft"),
    ],
    "editor": [
        ("GET", METHODOLOGIST, "edit"),
        ("POST", METHODOLOGIST, "save merge latest check effect sentences formula picture firms"),
        ("POST", METHODOLOGIST, "trial explanation lifts surface keep"),
    ],
    "portfolios": [
        ("GET", USERS, "list detail data history progress firm dossier original runs csv xlsx"),
        ("GET", USERS, "overrides impact_panel impact try as_of"),
        ("POST", USERS, "try recompute"),
        ("GET", USERS, "corrections rereading"),
        ("POST", EITHER, "reread answer_rereading"),
        ("POST", ANALYST, "accept_rereading"),
        ("GET POST", ANALYST, "edit choose inputs propose withdraw_upload"),
        ("POST", ANALYST, "add_firm"),
        ("POST", EITHER, "cancel retry withdraw_override"),
        ("POST", METHODOLOGIST, "approve reject compute_impact"),
    ],
    "uploading": [
        ("GET", USERS, "detail problems"),
        ("GET POST", EITHER, "new preview"),
        ("POST", EITHER, "discard"),
    ],
    "lab": [
        ("GET", USERS, "list study correlations results experiment progress"),
        ("GET POST", METHODOLOGIST, "new tune validate"),
        ("POST", METHODOLOGIST, "study cancel retry suspicion"),
    ],
    "api": [
        ("GET", USERS, "index schema docs me tokens users user workers"),
        ("GET POST PUT PATCH DELETE", USERS, "nowhere"),
        ("DELETE", USERS, "token"),
        ("POST", ADMINISTRATOR, "users disable enable reset-password"),
        ("PATCH", ADMINISTRATOR, "user"),
        ("GET", USERS, "events event events-export verification"),
        ("POST", USERS, "score score-batch draft-score draft-score-batch recompute"),
        # Rule bases
        ("GET", USERS, "rulebases rulebase live-definition versions version version-definition"),
        ("GET", USERS, "version-checks version-difference version-export template"),
        ("GET", USERS, "drafts draft draft-definition draft-checks draft-difference draft-export"),
        ("GET", USERS, "edits notes impacts impact movers"),
        ("POST", METHODOLOGIST, "rulebases open-draft adopt-upstream copy roll-back drafts import"),
        ("POST", METHODOLOGIST, "shipped"),
        ("POST", METHODOLOGIST, "bring-up-to-date update-pins submit approve send-back withdraw"),
        ("POST", METHODOLOGIST, "discard notes impacts"),
        ("PUT", METHODOLOGIST, "draft-definition"),
        *(
            line
            for one in "variable group rule quota output-term grade stop-factor test-firm".split()  # noqa: SIM905
            for line in (
                ("GET", USERS, f"{one}s {one}"),
                ("POST", METHODOLOGIST, f"{one}s"),
                ("PUT PATCH DELETE", METHODOLOGIST, one),
            )
        ),
        # Portfolios
        ("GET", USERS, "portfolios portfolio revisions uploads upload upload-file upload-problems"),
        ("GET", USERS, "runs run results distribution results-export explanation"),
        ("GET", USERS, "firm-grades grade-history overrides override"),
        ("POST", EITHER, "portfolios add-upload preview cancel retry override-withdraw"),
        ("POST", ANALYST, "add-firm set-inputs upload-withdraw overrides"),
        ("PATCH", ANALYST, "portfolio"),
        ("PUT", ANALYST, "choose"),
        ("POST", METHODOLOGIST, "override-approve override-reject"),
        ("GET", USERS, "corrections portfolio-corrections rereadings rereading rereading-moves"),
        ("POST", EITHER, "rereadings"),
        ("POST", ANALYST, "rereading-accept"),
        # The lab
        ("GET", USERS, "studies study indicators knobs experiments experiment report"),
        ("GET", USERS, "version-reports draft-reports"),
        ("POST", METHODOLOGIST, "studies learn tune set-suspicion validate"),
        ("POST", METHODOLOGIST, "experiment-cancel experiment-retry"),
    ],
}

OWN_AFFAIRS = {
    "accounts:login": {"accounts_user", "django_session", "axes_accessattempt", "axes_accesslog"},
    "accounts:logout": {"django_session", "axes_accesslog"},
    "accounts:make_token": {"accounts_token", "audit_event"},
    "accounts:revoke_token": {"accounts_token", "audit_event"},
    "api:token": {"accounts_token", "audit_event"},
    "portfolios:recompute": {"audit_event"},
    "api:recompute": {"audit_event"},
}
"""The only tables that a route for every role may write to. So an auditor changes nothing."""


def access():
    """By route's name and method, who may send it."""
    found = {}
    for namespace, lines in TABLE.items():
        for methods, who, names in lines:
            for name in names.split():
                route = found.setdefault(f"{namespace}:{name}".removeprefix(":"), {})
                route.update(dict.fromkeys(methods.split(), who))
    return found
