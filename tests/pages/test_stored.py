from xlcredit.pages.stored import as_stored


def test_names_and_newer_functions_get_their_prefixes_and_text_stays():
    shown = '=LET(top,TAKE(SORT(topmost),1),rate,Loans[top]+LET(n,2,n),"top "&top&rate&RATE(1,2,3)&top)'
    assert as_stored(shown) == (
        "=_xlfn.LET(_xlpm.top,_xlfn.TAKE(_xlfn._xlws.SORT(topmost),1),_xlpm.rate,Loans[top]+"
        '_xlfn.LET(_xlpm.n,2,_xlpm.n),"top "&_xlpm.top&_xlpm.rate&RATE(1,2,3)&_xlpm.top)'
    )
