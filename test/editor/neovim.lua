-- Attaches the server to the open file, and writes what Neovim saw to $RESULT as JSON.
local function wait_until(description, condition)
  assert(vim.wait(60000, condition, 20), "Timed out waiting for " .. description)
end

local function ask(client, method, parameters)
  local responses = assert(vim.lsp.buf_request_sync(0, method, parameters, 60000))
  return assert(responses[client].result, method .. " gave nothing")
end

local function check()
  vim.bo.filetype = "javascript"
  local client = vim.lsp.start_client({ name = "endian", cmd = { vim.env.SERVER, "--stdio" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, client)

  wait_until("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  vim.fn.search("<< 24")
  local hover = ask(client, "textDocument/hover", vim.lsp.util.make_position_params())

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  wait_until("the fix", function() return vim.bo.modified and #vim.diagnostic.get(0) == 0 end)

  return {
    code = diagnostic.code or diagnostic.user_data.lsp.code,
    line = diagnostic.lnum,
    hover = hover.contents.value,
    text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"),
  }
end

local succeeded, result = pcall(check)
vim.fn.writefile({ vim.fn.json_encode(succeeded and result or { error = result }) }, vim.env.RESULT)
vim.cmd("qall!")
