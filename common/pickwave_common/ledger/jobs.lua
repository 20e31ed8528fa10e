-- A job's life. A lease is named "WAVE:STEP:TOKEN:INDEX:ATTEMPT".

-- How often a job may end in each way before its wave fails. A "fault" is its own: it raised an
-- error, or its process died. A "loss" is a whole worker falling silent, which is rarely the job's
-- doing, but may be if it exhausts each machine's memory. A job handed back is not counted.
local LIMITS = {fault = 4, loss = 20}
-- Charged to a wave when a job starts, so that free workers spread over the waves that wait.
local DEPOSIT = 0.01
-- Within so many seconds of a deadline, a dead worker's job must be sent again sooner.
local NEAR_DEADLINE, SHORT_LEASE = 300, 4
local WORKER_KEY_SECONDS = 7 * 24 * 3600

-- The job of this lease, if its result is still wanted. Leases of other releases do not parse.
local function wanted_job(lease)
  local id, step, token, index = string.match(lease, '^(%w+):(%d+):(%w+):(%d+):%d+$')
  if not id or not at_step(id, step, token) then return nil end
  local result = step .. ':' .. index
  if call('HEXISTS', key('wave', id, 'results'), result) == 1 then return nil end
  local queue = queue_for(id, call('HGET', key('wave', id, 'jobs'), index .. ':queue'))
  return {wave = id, index = index, result = result, queue = queue}
end

local function lease_length(id, seconds)
  local finish_by = field(id, 'finish_by')
  local is_near = finish_by and finish_by - now() < NEAR_DEADLINE
  return is_near and math.min(seconds, SHORT_LEASE) or tonumber(seconds)
end

-- What a worker must know as it runs the wave's jobs.
local function terms_of(id)
  return call('HMGET', key('wave', id), 'finishing', 'pace')
end

-- Keeps the sum of the seconds charged to this step's jobs, finished or not, for the timetable.
local function note_use(job, seconds)
  local attempts, name = key('wave', job.wave, 'attempts'), job.index .. ':used'
  local before = call('HGET', attempts, name) or 0
  call('HSET', attempts, name, seconds)
  call('HINCRBYFLOAT', key('wave', job.wave), 'step_used', string.format('%f', seconds - before))
end

local function note_job_taken(id, queue)
  call('HINCRBY', key('depth'), queue, -1)
  if call('EXISTS', key('wave', id, 'todo', queue)) == 1 then
    call('ZINCRBY', key('ready', queue), DEPOSIT, id)
  else
    call('ZREM', key('ready', queue), id)
  end
end

-- Leases the next job of the wave whose turn it is. Returns the lease, the message and the terms.
function op.claim(queue, worker, process, seconds, release)
  while true do
    local id = call('ZRANGE', key('ready', queue), 0, 0)[1]
    if not id or field(id, 'release') ~= release then return false end
    local index = call('LPOP', key('wave', id, 'todo', queue))
    note_job_taken(id, queue)
    local attempts = key('wave', id, 'attempts')
    local attempt = call('HINCRBY', attempts, index, 1)
    local lease = table.concat({id, field(id, 'step'), field(id, 'token'), index, attempt}, ':')
    if wanted_job(lease) then
      call('HSET', attempts, index .. ':worker', worker .. ' (process ' .. process .. ')')
      call('ZADD', key('leases'), now() + lease_length(id, seconds), lease)
      call('HSET', key('worker', worker), process, lease)
      call('EXPIRE', key('worker', worker), WORKER_KEY_SECONDS)
      return {lease, call('HGET', key('wave', id, 'jobs'), index), terms_of(id)}
    end
  end
end

-- Returns the terms if the result is still wanted. It may be, though the lease has lapsed: then
-- the worker gets its job back, unless another has claimed it. `used` is empty if it is not known.
function op.renew(lease, seconds, used)
  local job = wanted_job(lease)
  if not job then
    call('ZREM', key('leases'), lease)
    return false
  end
  local length, expiry = lease_length(job.wave, seconds), call('ZSCORE', key('leases'), lease)
  if not expiry and call('LREM', key('wave', job.wave, 'todo', job.queue), 1, job.index) == 1 then
    note_job_taken(job.wave, job.queue)
    expiry = 0
  end
  -- Workers ask often, to hear of a cancel, but a write costs Redis a sync to disk.
  if expiry and expiry - now() < 0.8 * length then
    call('ZADD', key('leases'), now() + length, lease)
    if used ~= '' then note_use(job, used) end
  end
  return terms_of(job.wave)
end

-- The first result wins. The job took `seconds` of a worker, and is charged `used`.
function op.complete(lease, result, seconds, used)
  call('ZREM', key('leases'), lease)
  local job = wanted_job(lease)
  if not job then return false end
  call('HSET', key('wave', job.wave, 'results'), job.result, result)
  note_use(job, used)
  if not call('ZADD', key('ready', job.queue), 'XX', 'INCR', seconds, job.wave) then
    call('HINCRBYFLOAT', key('wave', job.wave), 'debt:' .. job.queue, seconds)
  end
  call('HINCRBY', key('totals'), 'jobs', 1)
  if call('HINCRBY', key('wave', job.wave), 'jobs_left', -1) == 0 then make_due(job.wave) end
  return 1
end

-- Ends an attempt that gave no result. Returns what became of the job, if it was still wanted.
function op.retry(lease, ending, cause)
  local job = call('ZREM', key('leases'), lease) == 1 and wanted_job(lease)
  if not job then return false end
  local attempts = key('wave', job.wave, 'attempts')
  local count = call('HINCRBY', attempts, job.index .. ':' .. ending, 1)
  if LIMITS[ending] and count >= LIMITS[ending] then
    local reason = string.format('job %d of stage "%s" failed %d times, last on %s: %s',
      job.index + 1, field(job.wave, 'stage'), count,
      call('HGET', attempts, job.index .. ':worker') or 'an unknown worker', cause)
    end_wave(job.wave, 'failed', 'error', reason, 'exit_code', 4)
    return 'wave failed'
  end
  note_use(job, 0)
  call('LPUSH', key('wave', job.wave, 'todo', job.queue), job.index)
  call('HINCRBY', key('totals'), 'retries', 1)
  join_queue(job.wave, job.queue, 1)
  return 'job sent again'
end

function op.reap()
  local lapsed = {}
  for _, lease in ipairs(call('ZRANGEBYSCORE', key('leases'), '-inf', now())) do
    local outcome = op.retry(lease, 'loss', 'the worker died or stopped answering')
    if outcome then table.insert(lapsed, {lease, outcome}) end
  end
  return lapsed
end

-- Returns a worker's leases, each with its process and whether half of it has run out.
function op.held(worker, seconds)
  local held, entries = {}, call('HGETALL', key('worker', worker))
  for position = 1, #entries, 2 do
    local process, lease = entries[position], entries[position + 1]
    local expiry = call('ZSCORE', key('leases'), lease)
    if expiry then
      local is_overdue = expiry - now() < lease_length(string.match(lease, '^%w+'), seconds) / 2
      table.insert(held, {lease, process, is_overdue and 1 or 0})
    end
  end
  return held
end
