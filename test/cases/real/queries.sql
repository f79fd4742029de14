select id, name from users where age >= 18 and name like 'A%' order by name desc limit 10;

select o.id, sum(l.price * l.amount) as total
from orders o
join lines l on l.order_id = o.id
left join refunds r on r.order_id = o.id
where o.created_at between '2020-01-01' and '2020-12-31' and r.id is null
group by o.id
having sum(l.price) > 100
order by total desc;

insert into events (kind, payload, created_at) values ('login', '{}', now()), ('logout', null, now()) returning id;

update accounts set balance = balance - 25.5, note = 'fee' where id in (1, 2, 3) and not closed;

delete from tokens where expires_at < now() - interval '1 day';

create table if not exists books (
  id serial primary key,
  title varchar(200) not null,
  author_id int references authors (id) on delete cascade,
  price numeric(8, 2) default 0,
  tags text[]
);

with recent as (select * from visits where day > 5)
select case when count(*) > 1 then 'many' else 'one' end, max(day)::text from recent;

alter table books add column isbn text unique; create index books_title on books (title); drop table drafts;

select a.x, (select count(*) from b where b.y = a.x) from a union select 1, 2; -- both halves
