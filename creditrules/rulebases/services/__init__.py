"""Every write to a rule base. Each records its audit event in the same transaction."""

from creditrules.rulebases.services.builtins import load_builtins
from creditrules.rulebases.services.common import StaleRevision
from creditrules.rulebases.services.editing import (
    MergeClash,
    bring_up_to_date,
    save_draft,
    update_pins,
)
from creditrules.rulebases.services.opening import (
    copy_rulebase,
    create_rulebase,
    free_slug,
    import_file,
    open_draft,
    open_shipped,
    propose,
)
from creditrules.rulebases.services.review import (
    adopt_upstream,
    approve,
    comment,
    discard,
    roll_back,
    send_back,
    submit,
    withdraw,
)

__all__ = [
    "MergeClash",
    "StaleRevision",
    "adopt_upstream",
    "approve",
    "bring_up_to_date",
    "comment",
    "copy_rulebase",
    "create_rulebase",
    "discard",
    "free_slug",
    "import_file",
    "load_builtins",
    "open_draft",
    "open_shipped",
    "propose",
    "roll_back",
    "save_draft",
    "send_back",
    "submit",
    "update_pins",
    "withdraw",
]
