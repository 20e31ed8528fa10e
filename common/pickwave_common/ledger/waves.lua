-- What clients do to a wave.

local VALUES_PER_WAVE = 3

-- Stores waves, all or none, so that the first does not start as if it were alone. For each, ARGV
-- holds its id, its fields as a JSON object of texts, and its input. One that is there already is
-- left as it is. Returns false if one of the ids holds another input.
function op.submit()
  local new = {}
  for first = 2, #ARGV, VALUES_PER_WAVE do
    local wave = {id = ARGV[first], fields = cjson.decode(ARGV[first + 1]), input = ARGV[first + 2]}
    local digest = field(wave.id, 'digest')
    if digest and digest ~= wave.fields.digest then return false end
    if not digest then table.insert(new, wave) end
  end
  local time = now()
  for place, wave in ipairs(new) do
    -- A little apart, to keep their order.
    local submitted = time + place * 2e-4
    call('SET', key('wave', wave.id, 'input'), wave.input)
    call('HSET', key('wave', wave.id), 'state', 'queued', 'submitted', submitted,
      'size', #wave.input, 'step', 0, 'first_step', 1)
    for name, text in pairs(wave.fields) do call('HSET', key('wave', wave.id), name, text) end
    local score = wave.fields.finish_by and TIMETABLED or submitted - wave.fields.priority * BAND
    call('ZADD', key('queued'), score, wave.id)
  end
  -- The client waits for a replica to have its last write, so a repeat must write too, if it can.
  redis.pcall('SET', key('last_submit'), time)
  if #new > 0 then ring() end
  return 1
end

function op.cancel(id)
  if is_open(id) then end_wave(id, 'cancelled') end
end

local function move_jobs_to_routing(id)
  local batching, routing = key('wave', id, 'todo', 'batching'), key('wave', id, 'todo', 'routing')
  local moved = 0
  while call('RPOPLPUSH', batching, routing) do moved = moved + 1 end
  call('HINCRBY', key('depth'), 'batching', 0 - moved)
  for _, queue in ipairs(QUEUES) do call('ZREM', key('ready', queue), id) end
  if call('EXISTS', routing) == 1 then join_queue(id, 'routing', moved) end
end

-- Tells a wave to finish with its best plan so far. Workers hear of it as they renew or claim.
function op.interrupt(id)
  if not is_open(id) or call('HSETNX', key('wave', id), 'finishing', 1) == 0 then return end
  if field(id, 'state') == 'queued' then
    call('ZADD', key('queued'), now() - FINISHING_PRIORITY * BAND, id)
  else
    move_jobs_to_routing(id)
  end
  ring()
end
