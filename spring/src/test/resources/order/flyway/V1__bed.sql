create table bed (id bigint primary key, name varchar(10) default 'pea');
