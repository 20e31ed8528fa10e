-- The keys, all under "pickwave:", and the changes that several operations share.
--
--   wave:ID             hash: state, priority, step, jobs left, error ...
--   wave:ID:input       the submission       wave:ID:plan      the finished plan
--   wave:ID:jobs        this step's jobs     wave:ID:attempts  who claimed each, and how often
--   wave:ID:todo:QUEUE  unclaimed jobs
--   wave:ID:results     every step so far, for replay, and the layouts that jobs refer to
--   wave:ID:ended       a stream of one entry, on which waiting clients block
--   queued, running     waves, by priority   done, failed, cancelled   waves, by expiry
--   ready:QUEUE         waves with unclaimed jobs, by priority and then by worker time used
--   due                 waves whose step is complete; "bell" wakes the scheduler
--   leases, members     claimed jobs and live processes, by expiry
--   worker:NAME         the latest lease of each of a worker's processes
--   forecast            when each open wave should end, and which deadlines are at risk
--   leader, keep, depth, totals, last_submit

local QUEUES = {'batching', 'routing'}
local DEFAULT_KEEP = 7 * 24 * 3600
-- Each priority has a band of scores this wide, so that no wait or work carries a wave out of it.
local BAND = 1e10
-- A wave that is told to finish outranks any priority that a user can give.
local FINISHING_PRIORITY = 101
-- Queued waves with a deadline wait at this score, behind all others, for the timetable.
local TIMETABLED = 1e15

local call = redis.call
local op = {}

-- A full Redis refuses a script whose first write adds data. All but `submit` must still run, as
-- finishing and cancelling waves is what makes room, so they begin with a write that adds none.
if ARGV[1] ~= 'submit' then call('DEL', 'pickwave:nothing') end

local function key(...)
  return 'pickwave:' .. table.concat({...}, ':')
end

local function now()
  local time = call('TIME')
  return time[1] + time[2] / 1e6
end

local function field(id, name)
  return call('HGET', key('wave', id), name)
end

local function is_open(id)
  local state = field(id, 'state')
  return state == 'queued' or state == 'running'
end

local function priority_of(id)
  return field(id, 'finishing') and FINISHING_PRIORITY or tonumber(field(id, 'priority'))
end

-- Some servers write a large Lua number with an exponent, which is no integer to their commands.
local function milliseconds(seconds)
  return string.format('%.0f', math.ceil(seconds * 1000))
end

local function ring()
  if call('EXISTS', key('bell')) == 0 then call('LPUSH', key('bell'), 1) end
end

local function make_due(id)
  call('SADD', key('due'), id)
  ring()
end

-- If Redis comes back with older data, a step's number is used again, perhaps for other jobs. So
-- a step is known by its number and by its token, which is a digest of its jobs.
local function at_step(id, step, token)
  local wave = call('HMGET', key('wave', id), 'state', 'step', 'token')
  return wave[1] == 'running' and wave[2] == step and (wave[3] or '') == token
end

local function start_wave(id, release, width)
  call('ZREM', key('queued'), id)
  call('ZADD', key('running'), priority_of(id), id)
  call('HSET', key('wave', id), 'state', 'running', 'release', release)
  call('HSETNX', key('wave', id), 'width', width)
  make_due(id)
end

-- A finishing wave's jobs are all short, so they go where no long job holds them up.
local function queue_for(id, queue)
  return field(id, 'finishing') and 'routing' or queue
end

-- A wave joins a queue just behind the first of its priority, and falls back as it uses workers.
-- Time that it used while out of the queue is its debt, which it pays on joining again.
local function join_queue(id, queue, jobs)
  local ready, base = key('ready', queue), -priority_of(id) * BAND
  local first = call('ZRANGEBYSCORE', ready, base, base + BAND - 1, 'WITHSCORES', 'LIMIT', 0, 1)
  local debt = field(id, 'debt:' .. queue) or 0
  call('HDEL', key('wave', id), 'debt:' .. queue)
  call('ZADD', ready, 'NX', (first[2] or base) + 0.001 + debt, id)
  call('HINCRBY', key('depth'), queue, jobs)
  ring()
end

local function clear_step(id)
  for _, queue in ipairs(QUEUES) do
    local todo = key('wave', id, 'todo', queue)
    call('HINCRBY', key('depth'), queue, 0 - call('LLEN', todo))
    call('ZREM', key('ready', queue), id)
    call('UNLINK', todo)
  end
  call('UNLINK', key('wave', id, 'jobs'), key('wave', id, 'attempts'))
  call('HDEL', key('wave', id), 'step_used', 'holder', 'holders')
  call('SREM', key('due'), id)
end

-- The only way out of "queued" or "running" for good. Callers have checked the state.
local function end_wave(id, state, ...)
  local time, keep = now(), tonumber(call('GET', key('keep')) or DEFAULT_KEEP)
  clear_step(id)
  call('UNLINK', key('wave', id, 'results'))
  call('ZREM', key('queued'), id)
  call('ZREM', key('running'), id)
  call('HSET', key('wave', id), 'state', state, 'ended', time, ...)
  call('ZADD', key(state), time + keep, id)
  call('HINCRBY', key('totals'), state, 1)
  call('XADD', key('wave', id, 'ended'), '*', 'state', state)
  for _, part in ipairs({'', ':input', ':plan', ':ended'}) do
    call('PEXPIRE', key('wave', id) .. part, milliseconds(keep))
  end
  ring()
end
