/** From this share of a run on, a report comes first and is shown whatever its payoff. */
const HOT = 0.05;
/** Below this, it has run and cost nothing. */
const COLD = 0.005;

export function isHot(cpuShare: number | undefined): boolean {
  return cpuShare !== undefined && cpuShare >= HOT;
}

/** Higher comes first. What the run never reached stands between what it has shown to cost and not to. */
export function heatOf(cpuShare: number | undefined): number {
  return cpuShare === undefined ? 0 : cpuShare < COLD ? -1 : cpuShare;
}

export function percent(share: number): string {
  return share > 0 && share < 0.01 ? "<1%" : `${Math.round(share * 100)}%`;
}

export function describeShare(cpuShare: number | undefined): string | undefined {
  return cpuShare === undefined ? undefined : `${percent(cpuShare)} CPU`;
}

/** Takes `{ paths, roots }`: CPU profiles, or none to clear them, and the folders of their code. It gives a `ProfileAnswer`. */
export const PROFILE_REQUEST = "loopInsight/useProfile";

export interface ProfileAnswer {
  readonly isLoaded: boolean;
  /** For the user. */
  readonly message: string;
}
