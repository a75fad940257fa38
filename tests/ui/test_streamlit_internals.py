import inspect


def test_streamlit_still_has_its_private_names():
    from streamlit import net_util
    from streamlit.runtime import Runtime, scriptrunner
    from streamlit.web import cli
    from streamlit.web.server import server_util

    assert "net_util.get_external_ip" in inspect.getsource(server_util) and net_util.get_external_ip
    assert Runtime.is_active_session and cli.main and scriptrunner.get_script_run_ctx
    assert all(
        name in inspect.getsource(scriptrunner.ScriptRunContext) for name in ("session_id", "fragment_ids_this_run")
    )
