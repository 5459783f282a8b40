"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const manifest = require("../package.json");

class TabInputText {
  constructor(fsPath) {
    this.uri = { scheme: "file", fsPath };
  }
}

// activate runs the extension against a stand-in for VS Code, and returns what that has seen.
async function activate(t, { settings = {}, folders, tabs = [], documents = [] } = {}) {
  const seen = { started: [], errors: [], warnings: [] };
  const firstWarning = new Promise((resolve) => (seen.warn = resolve));
  const listen = (event) => (listener) => (seen[event] = listener);
  const vscode = {
    TabInputText,
    commands: { registerCommand() {} },
    window: {
      createOutputChannel() {},
      showErrorMessage: (text) => seen.errors.push(text),
      showWarningMessage: (text) => seen.warn(seen.warnings.push(text)),
      tabGroups: { all: [{ tabs }], onDidChangeTabs: listen("changeTabs") },
    },
    workspace: {
      workspaceFolders: folders?.map((fsPath) => ({ name: path.basename(fsPath), uri: { fsPath } })),
      textDocuments: documents.map((fsPath) => ({ uri: { fsPath } })),
      getConfiguration: (section) => ({
        get: (key) => settings[key] ?? manifest.contributes.configuration.properties[`${section}.${key}`].default,
      }),
      onDidChangeConfiguration() {},
      onDidChangeWorkspaceFolders: listen("changeFolders"),
    },
  };
  class LanguageClient {
    constructor(_id, _name, server, options) {
      this.start = async () => seen.started.push({ server, options });
      this.isRunning = () => false;
    }
  }
  const load = Module._load;
  const standIns = { vscode, "vscode-languageclient/node": { LanguageClient } };
  t.mock.method(Module, "_load", (name, ...rest) => standIns[name] ?? load(name, ...rest));
  Object.keys(require.cache).forEach((name) => delete require.cache[name]);
  await require("..").activate({ subscriptions: [] });
  return Object.assign(seen, { vscode, firstWarning });
}

test("JSON Lines wake the extension and reach the server", async (t) => {
  const { started } = await activate(t);
  assert.deepEqual(started[0].server, { command: "steplint", args: ["lsp"] });
  const languages = started[0].options.documentSelector.flatMap(({ language }) => language ?? []);
  assert.ok(languages.includes("jsonl"));
  // CSV has no language in VS Code, so a project's configuration wakes the extension for it.
  const events = [...languages.map((id) => `onLanguage:${id}`), "workspaceContains:**/.steplint.{yaml,yml}"];
  assert.deepEqual(events.sort(), [...manifest.activationEvents].sort());
  assert.ok(started[0].options.documentSelector.some(({ pattern }) => pattern?.includes("csv")));
});

test("settings name the workspace's folders", async (t) => {
  const settings = { path: "${workspaceFolder}/steplint", arguments: ["--rules=${workspaceFolder:b}/r", "${other}"] };
  const { started } = await activate(t, { settings, folders: ["/$&/a", "/b"] });
  assert.deepEqual(started[0].server, { command: "/$&/a/steplint", args: ["lsp", "--rules=/b/r", "${other}"] });
});

test("the server waits for the folder that its settings name", async (t) => {
  const seen = await activate(t, { settings: { path: "${workspaceFolder}/steplint" } });
  assert.match(seen.errors[0], /no such folder is open/);
  assert.equal(seen.started.length, 0);
  seen.vscode.workspace.workspaceFolders = [{ uri: { fsPath: "/a" } }];
  await seen.changeFolders();
  assert.equal(seen.started[0].server.command, "/a/steplint");
});

test("data over 50 MB gets one warning", async (t) => {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "steplint-"));
  t.after(() => fs.rmSync(dir, { recursive: true }));
  const limit = 50 * 1024 * 1024;
  const tab = (name, size, text = "") => {
    fs.writeFileSync(path.join(dir, name), text);
    fs.truncateSync(path.join(dir, name), size);
    return { input: new TabInputText(path.join(dir, name)) };
  };
  const first = tab("first.IFC", limit + 1);
  const seen = await activate(t, { tabs: [first], documents: [path.join(dir, "wide.stp")] });
  await seen.firstWarning;
  const quiet = [tab("fits.stp", limit), tab("wide.stp", limit + 1), tab("other.json", limit + 1, "{}"), tab("a.log", limit + 1, "$type")];
  const odd = [{ input: undefined }, { input: new TabInputText(path.join(dir, "gone.stp")) }];
  await seen.changeTabs({ opened: [...quiet, ...odd, tab("[a](b).jsonl", limit + 1, '{"$type"')], changed: [first] });
  assert.deepEqual(seen.warnings.map((text) => text.split(" is not checked")[0]), ["first.IFC", "[a] (b).jsonl"]);

  const xml = [tab("a.ifcXML", limit + 1), tab("b.p28", limit + 1), tab("c.xml", limit + 1, "<p:uos>"), tab("d.xml", limit + 1, Buffer.from("<ifcXML>", "utf16le"))];
  await seen.changeTabs({ opened: [...xml, tab("pom.xml", limit + 1, "<project>$type")], changed: [] });
  assert.deepEqual(seen.warnings.slice(2).map((text) => text.split(" is not checked")[0]).sort(), ["a.ifcXML", "b.p28", "c.xml", "d.xml"]);
});
