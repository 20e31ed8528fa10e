-- A job's life. A lease is named "WAVE:STEP:INDEX:ATTEMPT".

local MAX_ATTEMPTS = 4
-- Charged to a wave when a job starts, so that free workers spread over the waves that wait.
local DEPOSIT = 0.01

local function parse(lease)
  return string.match(lease, '^(%w+):(%d+):(%d+):(%d+)$')
end

local function answered(id, step, index)
  return call('HEXISTS', key('wave', id, 'results'), step .. ':' .. index) == 1
end

local function wanted(id, step, index)
  return at_step(id, step) and not answered(id, step, index)
end

-- Leases the next job of the wave whose turn it is. Returns the lease and the job's message.
function op.claim(queue, worker, seconds, release)
  local ready = key('ready', queue)
  while true do
    local id = call('ZRANGE', ready, 0, 0)[1]
    if not id or field(id, 'release') ~= release then return false end
    local todo, step = key('wave', id, 'todo', queue), field(id, 'step')
    local index = call('LPOP', todo)
    call('HINCRBY', key('depth'), queue, -1)
    if call('EXISTS', todo) == 1 then call('ZINCRBY', ready, DEPOSIT, id)
    else call('ZREM', ready, id) end
    if not answered(id, step, index) then
      local attempt = call('HINCRBY', key('wave', id, 'attempts'), index, 1)
      local lease = table.concat({id, step, index, attempt}, ':')
      call('HSET', key('wave', id, 'attempts'), index .. ':worker', worker)
      call('ZADD', key('leases'), now() + seconds, lease)
      return {lease, call('HGET', key('wave', id, 'jobs'), index)}
    end
  end
end

-- Returns whether the result is still wanted. It may be, though the lease has lapsed.
function op.renew(lease, seconds)
  if not wanted(parse(lease)) then
    call('ZREM', key('leases'), lease)
    return false
  end
  -- Workers ask often, to hear of a cancel, but a write costs Redis a sync to disk.
  local expiry = call('ZSCORE', key('leases'), lease)
  if expiry and expiry - now() < 0.8 * seconds then
    call('ZADD', key('leases'), now() + seconds, lease)
  end
  return 1
end

-- The first result wins.
function op.complete(lease, result, seconds)
  local id, step, index = parse(lease)
  call('ZREM', key('leases'), lease)
  if not wanted(id, step, index) then return false end
  local queue = call('HGET', key('wave', id, 'jobs'), index .. ':queue')
  call('HSET', key('wave', id, 'results'), step .. ':' .. index, result)
  if not call('ZADD', key('ready', queue), 'XX', 'INCR', seconds, id) then
    call('HINCRBYFLOAT', key('wave', id), 'debt:' .. queue, seconds)
  end
  call('HINCRBY', key('totals'), 'jobs', 1)
  if call('HINCRBY', key('wave', id), 'jobs_left', -1) == 0 then make_due(id) end
  return 1
end

-- Ends an attempt that gave no result. Returns what became of the job, if it was still wanted.
function op.retry(lease, cause)
  local id, step, index, attempt = parse(lease)
  if call('ZREM', key('leases'), lease) == 0 or not wanted(id, step, index) then return false end
  if tonumber(attempt) >= MAX_ATTEMPTS then
    local reason = string.format('job %d of stage "%s" failed %d times, last on %s: %s', index + 1,
      field(id, 'stage'), attempt, call('HGET', key('wave', id, 'attempts'), index .. ':worker'),
      cause)
    end_wave(id, 'failed', 'error', reason, 'exit_code', 4)
    return 'wave failed'
  end
  local queue = call('HGET', key('wave', id, 'jobs'), index .. ':queue')
  call('LPUSH', key('wave', id, 'todo', queue), index)
  call('HINCRBY', key('totals'), 'retries', 1)
  join_queue(id, queue, 1)
  return 'job sent again'
end

function op.reap()
  local lapsed = {}
  for _, lease in ipairs(call('ZRANGEBYSCORE', key('leases'), '-inf', now())) do
    local outcome = op.retry(lease, 'the worker died or stopped answering')
    if outcome then table.insert(lapsed, {lease, outcome}) end
  end
  return lapsed
end
