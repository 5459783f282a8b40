-- Runs after the set-up of docs/editors.md, with a faulty file open. It prints what a user would see.

local function await(count)
  local arrived = vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10)
  assert(arrived, "the diagnostics are " .. vim.inspect(vim.diagnostic.get(0)))
  return vim.diagnostic.get(0)
end

local function ask(method, params)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, 60000)))
  return assert(response.result, vim.inspect(response))
end

local function say(...) io.stdout:write(table.concat({ ... }, " "), "\n") end

local function run()
  local found = await(1)[1]
  local marked = vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
  say(found.code or found.user_data.lsp.code, marked)

  vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.end_lnum, found.end_col, { vim.env.MENDED })
  await(0)
  say("typed")

  vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.col + #vim.env.MENDED, { marked })
  await(1)
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  local params = vim.lsp.util.make_range_params(0, "utf-16")
  params.context = { diagnostics = {} }
  local action = ask("textDocument/codeAction", params)[1]
  vim.lsp.util.apply_workspace_edit(action.edit, "utf-16")
  await(0)
  say(action.title)

  say(vim.split(ask("textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16")).contents.value, "\n")[2])
end

local succeeded, failure = pcall(run)
if not succeeded then
  say(failure)
end
vim.cmd(succeeded and "quitall!" or "cquit")
