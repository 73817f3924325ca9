/** Where to go and how. Units are any length, and seconds. */
export interface Goal {
  /** Leave out to run at `speed`, which is then signed. */
  target?: number;
  speed: number;
  acceleration: number;
  deceleration?: number;
  /** The speed with which to pass the target, when another move follows. */
  exitSpeed?: number;
}

const TINY = 1e-7;

/** One ramped axis, solved phase by phase rather than in time slices. */
export class Axis {
  position = 0;
  velocity = 0;
  lowest = 0;
  highest = 0;

  /** Moves for up to `seconds`. Returns the time left over after reaching the target. */
  advance(seconds: number, goal: Goal): number {
    const { target, speed, acceleration, deceleration = acceleration, exitSpeed = 0 } = goal;
    let left = seconds;
    while (left > 0) {
      const { velocity } = this;
      if (target === undefined) {
        if (velocity === speed) left -= this.coast(left);
        else if (velocity * speed < 0) left -= this.ramp(left, 0, deceleration);
        else
          left -= this.ramp(left, speed, Math.abs(speed) > Math.abs(velocity) ? acceleration : deceleration);
        continue;
      }
      const distance = Math.abs(target - this.position);
      const direction = Math.sign(target - this.position);
      const pace = Math.abs(velocity);
      const braking = Math.max(0, pace ** 2 - exitSpeed ** 2) / (2 * deceleration);
      const slack = TINY * (1 + distance);
      if (distance < TINY * 100 && braking < TINY * 1000) {
        this.position = target;
        if (exitSpeed === 0) this.velocity = 0;
        return left;
      }
      if (velocity !== 0 && velocity * direction <= 0) left -= this.ramp(left, 0, deceleration);
      else if (braking > 0 && braking >= distance - slack)
        left -= this.ramp(left, direction * exitSpeed, deceleration);
      else if (pace > speed) left -= this.ramp(left, direction * speed, deceleration);
      else {
        const crest = Math.sqrt(
          (2 * acceleration * deceleration * distance +
            deceleration * pace ** 2 +
            acceleration * exitSpeed ** 2) /
            (acceleration + deceleration),
        );
        const peak = Math.min(speed, crest, Math.sqrt(pace ** 2 + 2 * acceleration * distance));
        if (peak > pace) left -= this.ramp(left, direction * peak, acceleration);
        else left -= this.coast(Math.min(left, (distance - braking) / pace));
      }
    }
    return 0;
  }

  /** Stops dead, on a whole step. */
  halt(): void {
    this.velocity = 0;
    this.position = Math.round(this.position);
  }

  moveBy(distance: number): void {
    this.position += distance;
    this.lowest = Math.min(this.lowest, this.position);
    this.highest = Math.max(this.highest, this.position);
  }

  private coast(seconds: number): number {
    this.moveBy(this.velocity * seconds);
    return seconds;
  }

  private ramp(limit: number, to: number, rate: number): number {
    const needed = Math.abs(to - this.velocity) / rate;
    const seconds = Math.min(limit, needed);
    const end = needed <= limit ? to : this.velocity + Math.sign(to - this.velocity) * rate * seconds;
    this.moveBy(((this.velocity + end) / 2) * seconds);
    this.velocity = end;
    return seconds;
  }
}
