// Stands in for a slow machine: messages to the worker keep their order, but leave late.

/** Runs in the page, before its scripts. Each message waits for up to `lagMs`, and for any hold on it. */
export function slowWorker(lagMs) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, ...rest) {
    const lag = lagMs > 0 && new Promise((resolve) => setTimeout(resolve, Math.random() * lagMs));
    const { hold } = window;
    const isHeld = hold && message.argumentList?.some(({ value }) => value === hold.call);
    if (isHeld) hold.isMet = true;
    this.queue = Promise.all([this.queue, lag, isHeld && hold.lifted]).then(() =>
      post.call(this, message, ...rest),
    );
  };
}

/** Keeps back the next call of that name, and all that follow it. Returns a function that lets them go. */
export async function hold(page, call) {
  await page.evaluate((call) => {
    const { promise, resolve } = Promise.withResolvers();
    window.hold = { call, lifted: promise, lift: resolve };
  }, call);
  return () => page.evaluate(() => window.hold.lift());
}
