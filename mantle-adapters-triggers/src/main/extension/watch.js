// The content script. It runs in an isolated world, which the watched page cannot see.
globalThis.mantle ??= (() => {
  const LONGEST_TEXT = 10_000;
  const states = new Map();
  let scheduled = false;

  function find(selector) {
    try {
      return selector ? document.querySelector(selector) : null;
    } catch (error) {
      console.warn(`Mantle: ${error.message}`);
      return null;
    }
  }

  function read(selector, attribute) {
    const element = find(selector);
    const value = attribute ? element?.getAttribute(attribute) : element?.textContent.replace(/\s+/g, " ").trim();
    return value?.slice(0, LONGEST_TEXT) ?? null;
  }

  // What each condition looks at, and which difference from the last look counts.
  const CONDITIONS = {
    element_appears: {look: watch => find(watch.selector) !== null, fires: (before, now) => now && !before},
    element_disappears: {look: watch => find(watch.selector) !== null, fires: (before, now) => before === true && !now},
    text_changes: {
      look: watch => read(watch.selector) ?? undefined,
      fires: (before, now) => before !== undefined && now !== undefined && before !== now,
    },
    attribute_changes: {
      look: watch => (find(watch.selector) ? read(watch.selector, watch.attribute) : undefined),
      fires: (before, now) => before !== undefined && now !== undefined && before !== now,
    },
    url_changes: {look: () => location.href, fires: (before, now) => before !== undefined && before !== now},
  };

  function dataOf(watch) {
    const fields = watch.extract ?? (watch.selector ? {value: {selector: watch.selector, attribute: watch.attribute}} : {});
    return Object.fromEntries(Object.entries(fields).map(([name, from]) =>
      [name, typeof from === "string" ? read(from) : read(from.selector, from.attribute)]));
  }

  // The first change is sent at once, and the last of those within the debounce when that is over.
  function fire(state, event) {
    state.held = state.quiet ? event : null;
    if (!state.quiet) {
      chrome.runtime.sendMessage(event).catch(() => {});
      state.quiet = setTimeout(() => {
        state.quiet = null;
        if (state.held) {
          fire(state, state.held);
        }
      }, state.watch.debounce_ms);
    }
  }

  function check() {
    scheduled = false;
    for (const state of states.values()) {
      const {watch, seen} = state;
      const condition = CONDITIONS[watch.condition];
      const applies = new RegExp(watch.url_regex).test(location.href);
      const now = applies || watch.condition === "url_changes" ? condition.look(watch) : undefined;
      // An element that is being replaced is missing for a moment, so the new one is compared with the old one.
      state.seen = applies && now === undefined ? seen : now;
      if (applies && condition.fires(seen, now)) {
        fire(state, {trigger_id: watch.id, url: location.href, data: dataOf(watch)});
      }
    }
  }

  function checkSoon() {
    if (!scheduled) {
      scheduled = true;
      setTimeout(check, 50);
    }
  }

  new MutationObserver(checkSoon).observe(document, {subtree: true, childList: true, characterData: true, attributes: true});
  navigation.addEventListener("currententrychange", checkSoon);

  return {
    async update() {
      const watches = await chrome.runtime.sendMessage({});
      const earlier = new Map(states);
      states.clear();
      for (const watch of watches.filter(known => known.condition in CONDITIONS)) {
        const same = JSON.stringify(earlier.get(watch.id)?.watch) === JSON.stringify(watch);
        states.set(watch.id, same ? earlier.get(watch.id) : {watch});
      }
      check();
    },
  };
})();
globalThis.mantle.update().catch(() => {});
