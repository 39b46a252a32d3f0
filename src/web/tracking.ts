const TRACKING =
  /^(?:utm_\w+|mc_[ce]id|_ga|_gl|_hs\w+|(?:fb|g|d|ms|tw|tt|y)clid|msclkid|[gw]braid|gad_\w+|igshid|srsltid|mkt_tok|pk_\w+|mtm_\w+)$/i;

/** Whether a parameter only tells someone's statistics where a visitor came from. Pages never see it, so that all its values share one page. */
const isTracking = (name: string): boolean => TRACKING.test(name);

export const withoutTracking = (parameters: URLSearchParams): URLSearchParams =>
  new URLSearchParams([...parameters].filter(([name]) => !isTracking(name)));
