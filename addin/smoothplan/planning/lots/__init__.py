"""Plans with set-ups that are too many for HiGHS alone. docs/mathematics.md has the method.

`split` takes the program apart into products and the rows that they share. `negotiation` proposes
lots, `quantities` turns them into a plan of the real program, `nearby` mends and improves that, and
`bound` proves how good it is. `attempt` runs them in turn at one commitment, while `aside` works on
the other core. `search` is the way in, and keeps what one attempt leaves to the next.
"""
