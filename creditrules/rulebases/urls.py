from django.urls import URLPattern, URLResolver, include, path, register_converter
from django.urls.converters import StringConverter

from creditrules.rulebases.views import catalogue, exports, review, rulebase, versions


class ShortName(StringConverter):
    """A slug in any alphabet."""

    regex = r"[-\w]+"


register_converter(ShortName, "short_name")


def _shared_pages(kind: str) -> list[URLPattern]:
    return [
        path("rules/", rulebase.rules, name=f"{kind}_rules"),
        path("download/", exports.export, name=f"{kind}_export"),
        path("download/<slug:extension>/", exports.download, name=f"{kind}_download"),
        path("template/", exports.template, name=f"{kind}_template"),
    ]


_draft = [path("", review.review, name="draft"), *_shared_pages("draft")]
_version = [
    path("", versions.version, name="version"),
    path("copy/", catalogue.copy, name="copy"),
    path("roll-back/", versions.roll_back, name="roll_back"),
    *_shared_pages("version"),
]
_rule_base: list[URLPattern | URLResolver] = [
    path("", rulebase.detail, name="detail"),
    path("history/", rulebase.history, name="history"),
    path("compare/", versions.compare, name="compare"),
    path("open/", rulebase.open_draft, name="open"),
    path("adopt/", rulebase.adopt_upstream, name="adopt"),
    path("shipped/", rulebase.open_shipped, name="shipped"),
    path("versions/<int:number>/", include(_version)),
]

app_name = "rulebases"
urlpatterns = [
    path("", catalogue.rule_bases, name="list"),
    path("new/", catalogue.new, name="new"),
    path("import/", catalogue.import_file, name="import"),
    path("drafts/<int:pk>/", include(_draft)),
    path("<short_name:slug>/", include(_rule_base)),
]
