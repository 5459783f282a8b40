"use strict";

const vscode = require("vscode");

// VS Code expands variables in tasks and launch configurations, but not in an extension's settings.
function expand(text) {
  return text.replace(/\$\{workspaceFolder(?::([^}]+))?\}/g, (variable, name) => {
    const folder = vscode.workspace.workspaceFolders?.find((open) => name === undefined || open.name === name);
    if (!folder) {
      throw new Error(`steplint is not started: its settings use ${variable}, but no such folder is open.`);
    }
    return folder.uri.fsPath;
  });
}

// serverCommand throws an error for the user if the settings name a folder that is not open.
function serverCommand() {
  const settings = vscode.workspace.getConfiguration("steplint");
  return { command: expand(settings.get("path")), args: ["lsp", ...settings.get("arguments").map(expand)] };
}

module.exports = { serverCommand };
