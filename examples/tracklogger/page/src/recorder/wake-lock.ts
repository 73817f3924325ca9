/** A phone gives a page no positions while its screen is off. Returns the function that lets it sleep again. */
export function keepScreenOn(): () => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  // The browser drops the lock whenever the page is hidden, and refuses it on a low battery.
  function acquire() {
    if (!document.hidden) lock = navigator.wakeLock?.request().catch(() => undefined);
  }
  acquire();
  document.addEventListener("visibilitychange", acquire);
  return () => {
    document.removeEventListener("visibilitychange", acquire);
    void lock?.then((held) => held?.release());
  };
}
