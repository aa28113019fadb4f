-- The voltages of the rails besides VDD and VLED, as a JSON object.
ALTER TABLE readings ADD COLUMN further_rails TEXT;

-- The events that a timing lies between, as a JSON array: signal, whether it goes on, and place, of each. An older row
-- has one of the usual intervals, which its name identifies.
ALTER TABLE timings ADD COLUMN events TEXT;
