insert into bed (id) values (1);
insert into seed (id, name) select id, name from bed;
