-- OSRM ships no truck profile, so this one shows its car profile each road as a truck meets it.
-- `truck` is defined above this text. Tags follow the OpenStreetMap wiki's "Conditional restrictions".
local car = require('car')
local Measure = require('lib/measure')

local HEAVY = truck.weight > 3500
local MODES = { 'goods', 'motorcar', 'motor_vehicle', 'vehicle' }  -- the most specific first
if HEAVY then table.insert(MODES, 1, 'hgv') end

local KG_PER_UNIT = { kg = 1, lbs = 0.45359237, st = 907.18474, lt = 1016.0469 }
local FOR_DELIVERY = { delivery = true, destination = true }
local ADMITS = { yes = true, designated = true, permissive = true }
local DRIVEN_AS = { pedestrian = 'living_street', track = 'service' }  -- where deliveries may go

local function kilograms(text)
  local number, unit = text:gsub(',', '.'):match('(%d+%.?%d*)%s*(%a*)')
  return number and tonumber(number) * (KG_PER_UNIT[unit:lower()] or 1000)
end

local function metres(text)
  if text:match('%d%s*ft') then text = text:gsub('%s*ft', "'") end
  return Measure.parse_value_meters(text)
end

-- A condition names these as they stand here, and a limit with "max" in front.
local SIZES = {
  weight = { truck.weight, kilograms },
  weightrating = { truck.weight, kilograms },
  axleload = { truck.axle_load, kilograms },
  height = { truck.height, metres },
  width = { truck.width, metres },
  length = { truck.length, metres },
}

local function compare(own, operator, figure)
  if own == figure then return operator:find('=') ~= nil end
  return operator:sub(1, 1) == (own > figure and '>' or '<')
end

-- 'always', 'never', 'delivery' (when delivering there) or 'sometimes' (hours, weather).
local function when(condition)
  local verdict = 'always'
  for part in (condition:lower():gsub('%s+and%s+', '&') .. '&'):gmatch('%s*(.-)%s*&') do
    local name, operator, text = part:match('^(%a+)%s*([<>=]=?)%s*(.+)$')
    local size = name and SIZES[name]
    local figure = size and size[2](text)
    if figure then
      if not compare(size[1], operator, figure) then return 'never' end
    elseif part:find('delivery') or part:find('destination') then
      verdict = 'delivery'
    elseif verdict == 'always' then
      verdict = 'sometimes'
    end
  end
  return verdict
end

-- The values of a conditional tag by when they hold. Of two that hold together, the last wins.
local function conditional(text)
  local values = {}
  if not text then return values end
  text = text:gsub('%b()', function(inside) return (inside:sub(2, -2):gsub(';', ',')) end)
  for value, condition in text:gmatch('%s*([^;@]-)%s*@([^;]*)') do
    values[when(condition)] = value
  end
  return values
end

-- The value for this truck of the first of `keys` that has one, and those of its exceptions.
local function read(element, keys, direction)
  local exceptions = {}
  for _, key in ipairs(keys) do
    for _, name in ipairs({ key .. direction, key }) do
      local values = conditional(element:get_value_by_key(name .. ':conditional'))
      exceptions.delivery = exceptions.delivery or values.delivery
      exceptions.sometimes = exceptions.sometimes or values.sometimes
      local value = values.always or element:get_value_by_key(name)
      if value then return value, exceptions end
    end
  end
  return nil, exceptions
end

local function by_mode(key)
  local keys = { key .. ':goods', key }
  if HEAVY then table.insert(keys, 1, key .. ':hgv') end
  return keys
end

local ACCESS_KEYS, SPEED_KEYS, LIMIT_KEYS = {}, by_mode('maxspeed'), {}
for n, name in ipairs(MODES) do ACCESS_KEYS[n] = name end
table.insert(ACCESS_KEYS, 'access')
for name in pairs(SIZES) do LIMIT_KEYS[name] = by_mode('max' .. name) end

-- 'no' where the truck is too large, 'delivery' where only deliveries are excused, or else nil.
local function access_by_size(element, direction)
  local access
  for name, size in pairs(SIZES) do
    local function exceeds(text)
      local limit = text and size[2](text)
      return limit and limit < size[1]
    end
    if exceeds(element:get_value_by_key('max' .. name .. ':physical')) then return 'no' end
    local limit, exceptions = read(element, LIMIT_KEYS[name], direction)
    if exceeds(limit) then
      local excused = exceptions.delivery
        or element:get_value_by_key('max' .. name .. ':delivery')
        or element:get_value_by_key('max' .. name .. ':destination')
      if not excused or exceeds(excused) then return 'no' end
      access = 'delivery'
    end
  end
  return access
end

-- Hours are not modelled: a road that is open for deliveries at some hour counts as open for them.
local function access_for_truck(element, direction)
  local by_size = access_by_size(element, direction)
  if by_size == 'no' then return 'no' end
  local access, exceptions = read(element, ACCESS_KEYS, direction)
  local open = not access or ADMITS[access]
  if not ADMITS[access] and (ADMITS[exceptions.delivery] or FOR_DELIVERY[exceptions.sometimes]) then
    return (access or DRIVEN_AS[element:get_value_by_key('highway')]) and 'delivery' or by_size
  end
  if access == 'no' and ADMITS[exceptions.sometimes] then return 'delivery' end
  return open and by_size or access
end

-- `element` with some tags replaced; false hides one.
local function seen_as(element, tags)
  local view = {}
  function view.get_value_by_key(_, key)
    if tags[key] == nil then return element:get_value_by_key(key) end
    return tags[key] or nil
  end
  return setmetatable(view, { __index = function(_, method)
    return function(_, ...) return element[method](element, ...) end
  end })
end

local function setup()
  local profile = car.setup()
  profile.vehicle_weight = 0  -- weight, height and length are judged here, with their exceptions
  profile.vehicle_height = 0
  profile.vehicle_length = 0
  profile.vehicle_width = truck.width  -- the car profile also reads a road's own width
  profile.restrictions = MODES
  profile.access_tags_hierarchy = { 'truck' }
  return profile
end

local function process_way(profile, way, result, relations)
  local highway = way:get_value_by_key('highway')
  if not highway and not way:get_value_by_key('route') then return end
  local forward, backward = access_for_truck(way, ':forward'), access_for_truck(way, ':backward')
  local tags = { ['truck:forward'] = forward, ['truck:backward'] = backward, maxwidth = false }
  tags['maxwidth:physical'] = false
  if FOR_DELIVERY[forward] or FOR_DELIVERY[backward] then tags.highway = DRIVEN_AS[highway] end
  car.process_way(profile, seen_as(way, tags), result, relations)
  for _, direction in ipairs({ 'forward', 'backward' }) do
    local limit = Measure.get_max_speed((read(way, SPEED_KEYS, ':' .. direction)))
    local speed = math.min(result[direction .. '_speed'], truck.top_speed)
    if limit and limit > 0 then speed = math.min(speed, limit * profile.speed_reduction) end
    if speed < result[direction .. '_speed'] then  -- or the truck would choose roads as a car does
      local rate = direction .. '_rate'
      result[rate] = result[rate] * speed / result[direction .. '_speed']
      result[direction .. '_speed'] = speed
    end
  end
end

local function process_node(profile, node, result, relations)
  local access = access_for_truck(node, ':forward')
  if not access then return car.process_node(profile, node, result, relations) end
  if profile.access_tag_blacklist[access] and not profile.restricted_access_tag_list[access] then
    if obstacle_map then
      obstacle_map:add(node, Obstacle.new(obstacle_type.barrier))
    else  -- OSRM before version 6
      result.barrier = true
    end
  elseif not node:get_value_by_key('barrier') then
    car.process_node(profile, node, result, relations)
  end
end

return {
  setup = setup,
  process_way = process_way,
  process_node = process_node,
  process_turn = car.process_turn
}
