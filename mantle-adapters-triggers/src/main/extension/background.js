// Keeps the watches up to date, has the sites that they name watched, and passes events on.
import {call, unreachable} from "./server.js";
import * as outbox from "./outbox.js";

const SCRIPT = {id: "watch", js: ["watch.js"], runAt: "document_idle"};

let refreshing = Promise.resolve();

function refresh() {
  refreshing = refreshing.then(fetchWatches).then(watchSites).catch(console.error);
  return refreshing;
}

async function fetchWatches() {
  if ((await chrome.storage.local.get("server")).server) {
    const {status, answer, problem} = await call("triggers").catch(unreachable);
    await chrome.storage.local.set({connection: {problem, at: Date.now()}});
    // While the server is unavailable, watching continues and events are queued.
    if (status === 200 || status === 401 || status === 403) {
      await chrome.storage.local.set({watches: answer.triggers ?? []});
    }
  }
}

async function allowedWatches() {
  const {watches = []} = await chrome.storage.local.get("watches");
  const allowed = await Promise.all(watches.map(watch => chrome.permissions.contains({origins: watch.sites})));
  return watches.filter((watch, index) => allowed[index]);
}

async function watchSites() {
  const matches = [...new Set((await allowedWatches()).flatMap(watch => watch.sites))];
  const registered = (await chrome.scripting.getRegisteredContentScripts()).length > 0;
  if (matches.length > 0) {
    await chrome.scripting[registered ? "updateContentScripts" : "registerContentScripts"]([{...SCRIPT, matches}]);
  } else if (registered) {
    await chrome.scripting.unregisterContentScripts();
  }
  // A tab shows its address only if the extension has access to it. Running the script again makes it ask anew.
  for (const tab of (await chrome.tabs.query({})).filter(tab => tab.url?.startsWith("http"))) {
    chrome.scripting.executeScript({target: {tabId: tab.id}, files: SCRIPT.js}).catch(() => {});
  }
}

async function answer(message, sender) {
  if (sender.origin === location.origin) {
    await refresh();
    return outbox.send();
  }
  const watches = (await allowedWatches()).filter(watch => new RegExp(watch.origin_regex).test(sender.origin));
  if (!message.trigger_id) {
    return watches;
  }
  if (watches.some(watch => watch.id === message.trigger_id) && new URL(message.url).origin === sender.origin) {
    await outbox.add({trigger_id: message.trigger_id, url: message.url, data: message.data});
  }
}

chrome.runtime.onMessage.addListener((message, sender, reply) => {
  answer(message, sender).then(reply, console.error);
  return true;
});
chrome.alarms.onAlarm.addListener(() => refresh().then(outbox.send));
chrome.permissions.onAdded.addListener(refresh);
chrome.permissions.onRemoved.addListener(refresh);
chrome.runtime.onStartup.addListener(refresh);
chrome.action.onClicked.addListener(() => chrome.runtime.openOptionsPage());

chrome.alarms.get("refresh").then(alarm => alarm ?? chrome.alarms.create("refresh", {periodInMinutes: 0.5}));
// Older browsers cannot close this storage to content scripts; the page itself cannot reach it in any.
chrome.storage.local.setAccessLevel?.({accessLevel: "TRUSTED_CONTEXTS"}).catch(() => {});
