import { App } from "./app.js";
import { followAddress } from "./places.js";
import { Component, h, render } from "./preact.js";
import { firstSample } from "./samples.js";
import { redo, show, start, store, undo } from "./store.js";

const ROOM_FOR_CHECKS = 1100;

const context = JSON.parse(document.getElementById("editor-context").textContent);
let root = null;

class Root extends Component {
  componentDidMount() {
    root = this;
  }

  render() {
    return h(App);
  }
}

// Text that is still being typed belongs to its field, which has an undo of its own.
const typing = () => document.querySelector("[data-typing]");

function onKeyDown(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || store.view.dialog) return;
  const step = { KeyZ: event.shiftKey ? redo : undo, KeyY: redo }[event.code];
  if (event.code === "KeyS") store.saver.flush();
  else if (step && event.target !== typing()) step();
  else return;
  event.preventDefault();
}

function onLeaving(event) {
  if (!store.saver.unsaved && !typing()) return;
  event.preventDefault();
  store.saver.flush();
}

start(context, () => root?.forceUpdate());
show({ sample: firstSample(), checks: window.innerWidth >= ROOM_FOR_CHECKS });
followAddress();
document.addEventListener("keydown", onKeyDown);
window.addEventListener("beforeunload", onLeaving);
const page = document.getElementById("editor");
page.replaceChildren();
render(h(Root), page);
