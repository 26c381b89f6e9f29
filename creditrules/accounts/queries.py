"""Finding API tokens."""

from django.db.models import QuerySet

from creditrules.accounts.models import Token, User
from creditrules.prepared import prepared


def live_tokens(user: User) -> QuerySet[Token]:
    """Those that are not revoked, newest first."""
    return user.tokens.filter(revoked_at=None).order_by("-pk")


def token_owner(secret: str) -> User | None:
    """Whose token this is, unless it is revoked or its user is disabled."""
    return next(iter(_owners(Token.hash_of(secret))), None)


@prepared
def _owners(sha256: str) -> QuerySet[User]:
    active = User.objects.filter(is_active=True).order_by()
    return active.filter(tokens__sha256=sha256, tokens__revoked_at=None)
