"""Cutting a pricing pass into shares, and putting those together again."""

from msgspec import structs

from pickwave_common.messages.exact import SAMPLE_SIZE, PricingPass


def deal_pass(whole: PricingPass, count: int) -> list[PricingPass]:
    """At most so many shares. Neighbours on the stack are of like size, so it is dealt in turn."""
    stacks = [whole.stack[first::count] for first in range(min(count, len(whole.stack)))]
    return [structs.replace(whole, stack=stack, found=[], sample=[]) for stack in stacks]


def join_pass(whole: PricingPass, shares: list[PricingPass]) -> PricingPass:
    """The pass after its shares had a turn. Once it has found enough, its limit falls."""
    sample = sorted(value for part in (whole, *shares) for value in part.sample)[:SAMPLE_SIZE]
    limit = min(share.limit for share in shares)
    return structs.replace(
        whole,
        limit=min(limit, sample[-1]) if len(sample) == SAMPLE_SIZE else limit,
        stack=[entry for share in shares for entry in share.stack],
        found=[data for part in (whole, *shares) for data in part.found],
        sample=sample,
    )
