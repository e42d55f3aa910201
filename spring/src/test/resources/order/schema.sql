create table plot (id bigint primary key);
