-- Arguments: a file with the request's body, and a folder that gets each distinct response as a file.
-- Lua interns strings, so looking at every response costs little.
local MOST_KEPT = 100
local seen, kept, folder = {}, 0, nil
local threads = {}
unchecked = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  wrk.method = "POST"
  wrk.headers["content-type"] = "application/json"
  wrk.body = assert(io.open(args[1], "rb")):read("*a")
  folder = args[2]
end

function response(status, _, body)
  if status == 200 and seen[body] then return end
  if kept == MOST_KEPT then
    unchecked = unchecked + 1
    return
  end
  seen[body] = true
  kept = kept + 1
  local file = assert(io.open(string.format("%s/%d.%d", folder, status, kept), "wb"))
  file:write(body or "")
  file:close()
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format(
    '{"requests":%d,"seconds":%f,"p99":%f,"socketErrors":%d,"unchecked":%d}',
    summary.requests,
    summary.duration / 1e6,
    latency:percentile(99) / 1e3,
    errors.connect + errors.read + errors.write + errors.timeout,
    threads[1]:get("unchecked")
  ))
end
