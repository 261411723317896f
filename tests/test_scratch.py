import pytest, time, subprocess, sys, os, json, statistics
from governance.core import sql
from governance.console.installation import install
from tests.identity.support import *
from tests.support.factories import *
from tests.support.commands import environment
from tests.explorer.entity.support import page_of

@pytest.mark.host("empty")
@pytest.mark.parametrize("n", [20000, 100000])
def test_scale(db, client_for, n):
    db.server.create_shared_host(db, "--scale", str(n/2/1069055))
    install(actor=OPERATOR, uncertain={"FAC-08": "AX-TOPIC"})
    sql.execute(f"""INSERT INTO information_unit (canonical_address, unit_kind, owner_ref, identity_profile, created_by, updated_by, doc_code, sort_order)
      SELECT 'big.'||n, 'n', 'team:x', jsonb_build_object('title','Báo cáo điều phối số '||n), 'l','l', 'D'||n/100, n%100+1 FROM generate_series(1,{n//2}) n;
      INSERT INTO universal_edges (source_collection, source_id, source_code, target_collection, target_id, target_code, edge_type)
      SELECT 'bulk_'||n%140, n, NULL, 'workflows', 1, 'WF-001', 'USES' FROM generate_series(1,{n//4}) n; ANALYZE""")
    upgrade("eld")
    def go(*a):
        t=time.time(); p=subprocess.Popen([sys.executable,"manage.py","enrich","--json",*a],env=environment(db),stdout=subprocess.PIPE)
        out=json.loads(p.stdout.read()); _,_,r=os.wait4(p.pid,0)
        print("OUT",n,a,out["visited"],out["changed"],round(time.time()-t,1),"s",r.ru_maxrss//1024,"MB load",os.getloadavg()[0])
    go(); go(); go("--refresh")
    print("OUT", sql.column("select round(extract(epoch from at - lag(at) over (order by id)),2)::float from governance.audit_event where action='birth.enrich'"))
    c=client_for(person("a","admin"))
    e=sql.value("select 'information_unit::'||id from information_unit where canonical_address='big.500'")
    ev=sql.value("select max(id) from governance.audit_event where action='birth.enrich'")
    for path in ["/admin/entities/","/admin/entities/?collection=bulk_7","/admin/host/labels/?topic=LBL-001",page_of("bulk_7::7"),page_of("WF-001"),page_of(e),"/admin/addresses/enrichment/","/admin/search/?q=bulk_7::7","/admin/search/?q=zzzz","/admin/search/?q=zzzz&thorough=1",f"/admin/audit/{ev}/","/admin/history/identity.enrichedbirth/5/"]:
        ts=[]
        for _ in range(5):
            t=time.time(); r=c.get(path); ts.append(time.time()-t)
        print("OUT",n,path[:50],r.status_code,round(min(ts)*1000),"cut short" in r.text,"too long" in r.text)
