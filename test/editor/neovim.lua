-- Sets the server up as the docs do, plays $SCENE on the open file, and writes what Neovim saw to $RESULT as JSON.
local function wait_until(description, condition)
  assert(vim.wait(60000, condition, 20), "Timed out waiting for " .. description)
end

local function ask(method, parameters)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, parameters, 60000)))
  return assert(response.result, method .. " gave nothing")
end

local function attach()
  local cmd = { vim.env.SERVER, "--stdio" }
  if vim.lsp.enable then
    vim.lsp.config("endian", { cmd = cmd, filetypes = { "javascript" }, root_markers = { "package.json", ".git" } })
    vim.lsp.enable("endian")
    vim.bo.filetype = "javascript"
    return
  end
  local client = vim.lsp.start_client({ name = "endian", cmd = cmd })
  local function attach_buffer() vim.lsp.buf_attach_client(0, client) end
  vim.api.nvim_create_autocmd("FileType", { pattern = "javascript", callback = attach_buffer })
  vim.bo.filetype = "javascript"
end

local function wait_for_diagnostics(buffer, count)
  wait_until(count .. " diagnostics", function() return #vim.diagnostic.get(buffer) == count end)
  return vim.tbl_map(function(each) return each.code or each.user_data.lsp.code end, vim.diagnostic.get(buffer))
end

local scenes = {}

function scenes.fix()
  local codes = wait_for_diagnostics(0, 1)
  local line = vim.diagnostic.get(0)[1].lnum
  vim.fn.search("<< 24")
  local hover = ask("textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"))

  vim.lsp.buf.code_action()
  wait_until("the fix", function() return vim.bo.modified and #vim.diagnostic.get(0) == 0 end)
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  return { codes = codes, line = line, hover = hover.contents.value, text = text }
end

function scenes.import()
  local importer = vim.api.nvim_get_current_buf()
  local at_first = wait_for_diagnostics(importer, 1)
  local signed = vim.fn.readfile("data.js")
  vim.fn.writefile({ (signed[1]:gsub("Int8", "Uint8")) }, "data.js")
  local after_write = wait_for_diagnostics(importer, 0)

  vim.cmd("split data.js")
  vim.bo.filetype = "javascript"
  vim.api.nvim_buf_set_lines(0, 0, -1, true, signed)
  return { at_first, after_write, wait_for_diagnostics(importer, 1) }
end

local questions = {}

function scenes.trust()
  wait_until("the config's rule", function()
    local diagnostic = vim.diagnostic.get(0)[1]
    return diagnostic and diagnostic.severity == vim.diagnostic.severity.WARN
  end)
  return #questions
end

-- The user takes the first choice. Neovim has two ways to ask.
vim.ui.select = function(items, _, choose)
  table.insert(questions, items)
  choose(items[1], 1)
end
vim.fn.inputlist = function(items)
  table.insert(questions, items)
  return 1
end

local succeeded, result = pcall(function()
  attach()
  return scenes[vim.env.SCENE]()
end)
vim.fn.writefile({ vim.fn.json_encode(succeeded and result or { error = result }) }, vim.env.RESULT)
vim.cmd("qall!")
