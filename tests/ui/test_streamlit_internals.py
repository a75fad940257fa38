import inspect

from depthviz.ui.streamlit_internals import ADVERTISING


def test_streamlit_still_has_its_private_names():
    from streamlit import net_util
    from streamlit.runtime import Runtime, scriptrunner
    from streamlit.runtime.app_session import AppSession
    from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
    from streamlit.runtime.session_manager import SessionManager
    from streamlit.web import bootstrap, cli
    from streamlit.web.server import server_util

    assert "net_util.get_external_ip" in inspect.getsource(server_util) and net_util.get_external_ip
    assert all(hasattr(bootstrap, name) for name in ADVERTISING)
    assert Runtime.is_active_session and cli.main and scriptrunner.get_script_run_ctx
    assert "self._session_mgr" in inspect.getsource(Runtime) and SessionManager.get_active_session_info
    assert "self._browser_queue" in inspect.getsource(AppSession) and ForwardMsgQueue.is_empty
    assert all(
        name in inspect.getsource(scriptrunner.ScriptRunContext) for name in ("session_id", "fragment_ids_this_run")
    )
