"""Algorithm 1, and learners that differ from it by one ordinary mistake."""

import math


class Sound:
    def __init__(self, T, rng):
        self.T, self.rng, self.p, self.t, self.C = T, rng, 1 / math.sqrt(3 * T), 0, 0

    def probes(self):
        return self.rng.random() < self.p

    def act(self):
        self.t += 1
        return "r" if self.C < 0 or self.probes() else "b"

    def observe(self, x_t):
        self.C = min(self.C + x_t, 0)


class RandomPhase(Sound):
    """Probes on a schedule, which starts at a random round."""

    def __init__(self, T, rng):
        super().__init__(T, rng)
        self.gap = round(1 / self.p)
        self.phase = int(rng.integers(self.gap))

    def probes(self):
        return self.t % self.gap == self.phase


class Signs(Sound):
    """Adds up signs in place of rewards."""

    def observe(self, x_t):
        super().observe((x_t > 0) - (x_t < 0))


class Impatient(Sound):
    """Abandons a run after 3√T rounds."""

    looks = 0

    def observe(self, x_t):
        self.C, self.looks = self.C + x_t, self.looks + 1
        if self.C >= 0 or self.looks >= 3 * math.sqrt(self.T):
            self.C = self.looks = 0


class Forgetful(Sound):
    """Discounts old losses."""

    def observe(self, x_t):
        self.C = min(0.97 * self.C + float(x_t), 0)


class Tolerant(Sound):
    """Takes nearly even for even."""

    def observe(self, x_t):
        C = self.C + float(x_t)
        self.C = C if C < -0.25 else 0


class Rounding(Sound):
    """Ends a run within a rounding tolerance of even, which changes little."""

    def observe(self, x_t):
        C = self.C + float(x_t)
        self.C = C if C <= -0.003 else 0


class Despairing(Sound):
    """Plays r for good once a run is 2√T down."""

    def observe(self, x_t):
        if self.C > -2 * math.sqrt(self.T):
            super().observe(x_t)


class Capped(Sound):
    """Never counts a debt of more than √T."""

    def observe(self, x_t):
        self.C = min(max(self.C + float(x_t), -math.sqrt(self.T)), 0)


class Trusting(Sound):
    """Probes less after each probe that sees a gain."""

    def observe(self, x_t):
        if self.C == 0 and x_t > 0:
            self.p *= 0.7
        super().observe(x_t)


FLAWED = [RandomPhase, Signs, Impatient, Forgetful, Tolerant, Despairing, Capped, Trusting]
