create table plot (id bigint primary key references bed (id));
