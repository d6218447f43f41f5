ALTER TABLE login_slots RENAME TO login_shards;
ALTER TABLE login_shards RENAME slot TO shard;
