"""Finding API tokens."""

from django.db.models import QuerySet

from creditrules.accounts.models import Token, User

# Plain SQL: every API call asks this, and the ORM takes longer to write it than to run it.
_OWNER = (
    f"SELECT u.* FROM {User._meta.db_table} u JOIN {Token._meta.db_table} t ON t.user_id = u.id"
    " WHERE t.sha256 = %s AND t.revoked_at IS NULL AND u.is_active"
)


def live_tokens(user: User) -> QuerySet[Token]:
    """Those that are not revoked, newest first."""
    return user.tokens.filter(revoked_at=None).order_by("-pk")


def token_owner(secret: str) -> User | None:
    """Whose token this is, unless it is revoked or its user is disabled."""
    return next(iter(User.objects.raw(_OWNER, [Token.hash_of(secret)])), None)
